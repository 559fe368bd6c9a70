"""What the host's heaviest work takes. Each module runs with `python -m`."""
