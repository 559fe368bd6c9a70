"""Yurtman's ωmpq: ωmp, then the Q15 orientation, signed so that its mean w is not negative."""

from anywear_core.frame import FRAME_QUATERNION
from anywear_core.native import ptr32, viper
from anywear_core.transforms.position import project, rate_and_field
from anywear_core.transforms.vectors import copy_columns, mean

CHANNEL_COUNT = 11


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    rate_and_field(window, length, channels)
    project(window, length, channels, 6 * length, work)
    copy_columns(window, length, FRAME_QUATERNION, 4, channels, 7 * length)
    if int(mean(channels, 7 * length, length)) < 0:
        for index in range(7 * length, 11 * length):
            channels[index] = 0 - channels[index]
