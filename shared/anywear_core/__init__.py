"""The chain's maths and the serial protocol, for MicroPython and CPython alike."""
