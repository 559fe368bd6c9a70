"""From samples to features with the board's own kernels, and the changes that the field makes."""
