"""Prints each label. Copy it to a flashed board as main.py."""

from anywear_device.tracker import Tracker

tracker = Tracker()
while True:
    result = tracker.wait()
    print(result.label, result.confidence)
