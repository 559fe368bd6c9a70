"""Yurtman's heuristic transform: nine channels for each of acceleration, angular rate and field.

For the vectors, their differences and their second differences in turn: three lengths, three
angles from one to the next, and three angles between successive axes of rotation (Q12 radians).
Where a channel would reach past the window, it repeats its last value.
"""

from anywear_core.frame import FRAME_INTS
from anywear_core.native import ptr32, viper
from anywear_core.transforms.geometry import angle_between, cross, shrink
from anywear_core.transforms.lengths import vector_length

CHANNEL_COUNT = 27


@viper
def element(window: ptr32, at: int, order: int, reach: int, work: ptr32) -> int:
    """A length, an angle or an angle of axes, from 1 + `reach` differences of this order."""
    for vector in range(reach + 1):
        for axis in range(3):
            source = at + vector * FRAME_INTS + axis
            value = window[source]
            if order == 1:
                value = window[source + FRAME_INTS] - value
            elif order == 2:
                value += window[source + 2 * FRAME_INTS] - 2 * window[source + FRAME_INTS]
            work[3 * vector + axis] = value
    if reach == 0:
        return int(vector_length(work[0], work[1], work[2]))
    if reach == 2:
        for first in range(0, 9, 3):
            shrink(work, first)
        cross(work, 0, 3)
        cross(work, 3, 6)
    return int(angle_between(work, 0, 3))


@viper
def elements(
    window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32, each: int
) -> None:
    """The first `each` channels of every sensor."""
    for channel in range(3 * each):
        if wanted >> channel & 1:
            sensor = channel // each
            order = channel % 3
            reach = channel % each // 3
            at = 3 * sensor + 4 * (sensor >> 1)  # the field follows the quaternion
            value = 0
            for step in range(length):
                if step + order + reach < length:
                    value = int(element(window, at + step * FRAME_INTS, order, reach, work))
                channels[channel * length + step] = value


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    elements(window, length, channels, wanted, work, 9)
