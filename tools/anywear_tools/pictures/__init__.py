"""Makes the manual's pictures from the real product: `make pictures`."""
