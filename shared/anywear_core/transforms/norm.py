"""The Euclidean norms of acceleration, angular rate and field."""

from anywear_core.frame import FRAME_INTS
from anywear_core.native import ptr32, viper
from anywear_core.transforms.lengths import vector_length

CHANNEL_COUNT = 3


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    for sensor in range(3):
        if wanted >> sensor & 1:
            at = 3 * sensor + 4 * (sensor >> 1)  # the field follows the quaternion
            for out in range(sensor * length, (sensor + 1) * length):
                channels[out] = int(vector_length(window[at], window[at + 1], window[at + 2]))
                at += FRAME_INTS
