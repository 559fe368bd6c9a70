"""Runs the papers' studies again, and writes their figures beside ours: `make reproduce`."""
