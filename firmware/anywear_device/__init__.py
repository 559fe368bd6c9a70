"""The firmware: sensors, sampling loop and serial link."""

import sys

MODEL_PATH = "anywear_data/model.bin"


class Fault(Exception):
    """Its arguments are a code, listed in docs/protocol.md, and a short detail."""


def unload(name: str, package: str = "anywear_device") -> None:
    """Give back the memory of a module that has done its work."""
    if sys.modules.pop(package + "." + name, None):
        delattr(sys.modules[package], name)
