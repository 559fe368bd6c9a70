"""The runs behind the manual's accuracy figures. Each is a module to run with `python -m`."""
