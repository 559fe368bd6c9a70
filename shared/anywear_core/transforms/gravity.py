"""Each sensor along and across gravity, which is taken to be the window's mean acceleration."""

from anywear_core.fixed import normalise
from anywear_core.frame import FRAME_INTS
from anywear_core.native import ptr32, viper
from anywear_core.transforms.lengths import vector_length
from anywear_core.transforms.vectors import copy_columns, mean
from anywear_core.units import ROUND

CHANNEL_COUNT = 6


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    copy_columns(window, length, 0, 3, channels, 0)
    for axis in range(3):
        work[axis] = int(mean(channels, axis * length, length))
    normalise(work, 0, 3)
    for sensor in range(3):
        if wanted >> (2 * sensor) & 3:
            at = 3 * sensor + 4 * (sensor >> 1)  # the field follows the quaternion
            for out in range(2 * sensor * length, (2 * sensor + 1) * length):
                x = window[at]
                y = window[at + 1]
                z = window[at + 2]
                along = (x * work[0] + y * work[1] + z * work[2] + ROUND) >> 15
                x -= (along * work[0] + ROUND) >> 15
                y -= (along * work[1] + ROUND) >> 15
                z -= (along * work[2] + ROUND) >> 15
                channels[out] = along
                channels[out + length] = int(vector_length(x, y, z))
                at += FRAME_INTS
