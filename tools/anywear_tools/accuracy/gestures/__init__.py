"""Measures the figures of docs/gestures.md: `python -m anywear_tools.accuracy.gestures DATA`."""
