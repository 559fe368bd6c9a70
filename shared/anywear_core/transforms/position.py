"""Steps of Yurtman's position transforms, which leave out what changes along a rigid limb."""

from anywear_core.fixed import normalise
from anywear_core.frame import FRAME_INTS, FRAME_MAG, FRAME_RATE
from anywear_core.native import ptr32, viper
from anywear_core.transforms.vectors import copy_columns
from anywear_core.units import ROUND


@viper
def rate_and_field(window: ptr32, length: int, channels: ptr32) -> None:
    """ω and m, as the first six channels."""
    copy_columns(window, length, FRAME_RATE, 3, channels, 0)
    copy_columns(window, length, FRAME_MAG, 3, channels, 3 * length)


@viper
def project(window: ptr32, length: int, channels: ptr32, at: int, work: ptr32) -> None:
    """p: the acceleration along the angular acceleration, or 0 where there is none."""
    for step in range(length):
        now = step * FRAME_INTS
        before = after = now + FRAME_RATE
        if step > 0:
            before -= FRAME_INTS
        if step < length - 1:
            after += FRAME_INTS
        for axis in range(3):
            work[axis] = window[after + axis] - window[before + axis]
        normalise(work, 0, 3)
        along = window[now] * work[0] + window[now + 1] * work[1] + window[now + 2] * work[2]
        channels[at + step] = (along + ROUND) >> 15
