"""A compact MicroPython back end for m2cgen: its expression trees become tables for a loop."""

from anywear.classifiers.export.backend import ExportError, pack, verify
from anywear.classifiers.packed import FEATURE_ONE, Packed

__all__ = ["FEATURE_ONE", "ExportError", "Packed", "pack", "verify"]
