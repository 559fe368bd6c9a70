"""MicroPython's wrapping millisecond clock."""

from time import sleep_ms, ticks_diff, ticks_ms  # type: ignore[attr-defined]

__all__ = ("sleep_ms", "ticks_diff", "ticks_ms")
