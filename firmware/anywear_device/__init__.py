"""The firmware: sensors, sampling loop and serial link."""
