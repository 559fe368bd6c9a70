"""A compact MicroPython back end for m2cgen: its expression trees become tables for a loop."""

from anywear.classifiers.export.backend import ExportError, pack, verify

__all__ = ["ExportError", "pack", "verify"]
