"""Tells windows in which the wearer rests, which need no classifier."""

from anywear_core.frame import FRAME_INTS, FRAME_RATE
from anywear_core.native import const, ptr32
from anywear_core.spread import spread

_ACCEL_SPREAD = const(30)  # 0.15 m/s²: more than breathing, less than typing
_RATE_SPREAD = const(40)  # 0.05 rad/s
_MOST_BIAS = const(320)  # 0.4 rad/s; more is a steady turn


def is_at_rest(frames: ptr32, at: int, length: int, axes: int, work: ptr32) -> bool:
    """Of `length` frames from offset `at`. Every third one is enough."""
    if spread(frames, at, 3 * FRAME_INTS, length // 3, work, 0) > _ACCEL_SPREAD:
        return False
    return axes == 3 or turning(frames, at, length, work) <= _RATE_SPREAD


def turning(frames: ptr32, at: int, length: int, work: ptr32) -> int:
    """The spread of the angular rate, or its mean if that is too large to be the sensor's bias."""
    size = spread(frames, at + FRAME_RATE, 3 * FRAME_INTS, length // 3, work, 0)
    steady = max(abs(work[0]), abs(work[1]), abs(work[2]))
    return steady if steady > _MOST_BIAS else size
