"""The firmware: sensors, sampling loop and serial link."""

MODEL_PATH = "anywear_data/model.bin"


class Fault(Exception):
    """Its arguments are a code, listed in docs/protocol.md, and a short detail."""
