"""What `anywear inspect` shows of recordings."""
