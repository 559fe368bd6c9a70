"""Steps of Yurtman's position transforms, which leave out what changes along a rigid limb."""

from anywear_core.fixed import normalise
from anywear_core.native import const, ptr32, viper
from anywear_core.transforms.vectors import copy_columns

_FRAME_INTS = const(13)
_FRAME_RATE = const(3)
_FRAME_MAG = const(10)
_ROUND = const(1 << 14)


@viper
def rate_and_field(window: ptr32, length: int, channels: ptr32) -> None:
    """ω and m, as the first six channels."""
    copy_columns(window, length, _FRAME_RATE, 3, channels, 0)
    copy_columns(window, length, _FRAME_MAG, 3, channels, 3 * length)


@viper
def project(window: ptr32, length: int, channels: ptr32, at: int, work: ptr32) -> None:
    """p: the acceleration along the angular acceleration, or 0 where there is none."""
    for step in range(length):
        now = step * _FRAME_INTS
        before = after = now + _FRAME_RATE
        if step > 0:
            before -= _FRAME_INTS
        if step < length - 1:
            after += _FRAME_INTS
        for axis in range(3):
            work[axis] = window[after + axis] - window[before + axis]
        normalise(work, 0, 3)
        along = window[now] * work[0] + window[now + 1] * work[1] + window[now + 2] * work[2]
        channels[at + step] = (along + _ROUND) >> 15
