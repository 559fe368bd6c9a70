"""Installed by `anywear flash`: sends labels over the serial port."""

from anywear_device.app import run

run()
