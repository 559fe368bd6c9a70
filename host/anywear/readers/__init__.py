"""Reads recordings as people have them, and writes the native format. See docs/data.md."""

from anywear.readers.loading import load
from anywear.readers.native import write_native
from anywear.readers.options import ReadOptions
from anywear.readers.published.demo import load_demo

__all__ = ["ReadOptions", "load", "load_demo", "write_native"]
