"""Started by MicroPython at boot."""
