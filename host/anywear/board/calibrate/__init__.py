"""Measuring a sensor's errors, and keeping them on the board."""
