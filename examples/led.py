"""Lights an LED during one activity, and leaves the loop free for other work.

Copy it to a flashed board as main.py.
"""

import time

from machine import Pin

from anywear_device.tracker import Tracker

tracker = Tracker()
activity = "walking" if "walking" in tracker.labels else tracker.labels[0]
led = Pin("LED", Pin.OUT)  # on an ESP32, Pin(2, Pin.OUT)

while True:
    result = tracker.poll()
    if result:
        led.value(result.label == activity and result.confidence >= 50)
    time.sleep(0.05)  # your own work goes here; come back within 0.3 s
