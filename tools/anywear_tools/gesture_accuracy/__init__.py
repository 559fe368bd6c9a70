"""Measures the figures of docs/gestures.md: `python -m anywear_tools.gesture_accuracy DATA`."""
