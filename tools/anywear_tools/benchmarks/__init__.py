"""Measurements that take too long for a test. Each module runs with `python -m`."""
