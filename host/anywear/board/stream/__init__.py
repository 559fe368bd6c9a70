"""Live results, from one board or several."""
