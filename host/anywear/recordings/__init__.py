"""Recordings: reading them as people have them, and writing the native format. See docs/data.md."""

from typing import TYPE_CHECKING

from anywear.support.names import on_demand

if TYPE_CHECKING:
    from anywear.recordings.native import write_native
    from anywear.recordings.options import ReadOptions
    from anywear.recordings.published.demo import load_demo
    from anywear.recordings.reading.loading import load

__all__ = ["ReadOptions", "load", "load_demo", "write_native"]

# The readers take half a second to import, and `Recording` alone must not wait for them.
__getattr__ = on_demand(__name__, __all__, "options", "native", "reading.loading", "published.demo")
