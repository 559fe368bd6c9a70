"""Now `anywear.recordings`."""

from anywear.recordings import ReadOptions, load, load_demo, write_native

__all__ = ["ReadOptions", "load", "load_demo", "write_native"]
