"""Installed by `anywear flash`: sends labels over the serial port."""

from anywear_device import app

app.run()
