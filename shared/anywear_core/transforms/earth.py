"""Yurtman's Earth-frame transform, with differential quaternions.

Acceleration, angular rate and field along east, north and up; then the Q15 rotation from each
frame to the next, as seen from the Earth: q[n+1] ⊗ conj(q[n]). The last frame repeats the one
before it. All of them still depend on the direction that the wearer faces.
"""

from anywear_core.native import const, ptr32, viper
from anywear_core.transforms.vectors import copy_columns, to_earth

CHANNEL_COUNT = 13

_FRAME_INTS = const(13)
_FRAME_QUATERNION = const(6)
_FRAME_MAG = const(10)
_DIFFERENTIAL = const(9)
_ROUND = const(1 << 14)


@viper
def differential_quaternions(window: ptr32, length: int, channels: ptr32, at: int) -> None:
    for step in range(length):
        now = step * _FRAME_INTS + _FRAME_QUATERNION
        if step == length - 1:
            now -= _FRAME_INTS
        w = window[now]
        x = window[now + 1]
        y = window[now + 2]
        z = window[now + 3]
        next_w = window[now + _FRAME_INTS]
        next_x = window[now + _FRAME_INTS + 1]
        next_y = window[now + _FRAME_INTS + 2]
        next_z = window[now + _FRAME_INTS + 3]
        out = at + step
        channels[out] = (next_w * w + next_x * x + next_y * y + next_z * z + _ROUND) >> 15
        out += length
        channels[out] = (next_x * w - next_w * x - next_y * z + next_z * y + _ROUND) >> 15
        out += length
        channels[out] = (next_y * w - next_w * y - next_z * x + next_x * z + _ROUND) >> 15
        out += length
        channels[out] = (next_z * w - next_w * z - next_x * y + next_y * x + _ROUND) >> 15


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    copy_columns(window, length, 0, 6, channels, 0)
    copy_columns(window, length, _FRAME_MAG, 3, channels, 6 * length)
    to_earth(window, length, channels, 3, work)
    if wanted >> _DIFFERENTIAL:
        differential_quaternions(window, length, channels, _DIFFERENTIAL * length)
