"""Import paths that the first release's manual showed. `anywear` looks here for them."""
