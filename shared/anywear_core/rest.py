"""Tells windows in which the wearer rests, which need no classifier."""

from anywear_core.frame import FRAME_INTS, FRAME_RATE
from anywear_core.native import const, ptr32
from anywear_core.spread import spread

_ACCEL_SPREAD = const(30)  # 0.15 m/s²: more than breathing, less than typing
_RATE_SPREAD = const(40)  # 0.05 rad/s
_MOST_BIAS = const(320)  # 0.4 rad/s; more is a steady turn


def is_at_rest(frames: ptr32, at: int, length: int, axes: int, work: ptr32) -> bool:
    """Of `length` frames from offset `at`. Every other one is enough."""
    if spread(frames, at, 2 * FRAME_INTS, length >> 1, work, 0) > _ACCEL_SPREAD:
        return False
    return axes == 3 or (
        spread(frames, at + FRAME_RATE, 2 * FRAME_INTS, length >> 1, work, 0) <= _RATE_SPREAD
        and work[0] * work[0] // _MOST_BIAS
        + work[1] * work[1] // _MOST_BIAS
        + work[2] * work[2] // _MOST_BIAS
        < _MOST_BIAS
    )
