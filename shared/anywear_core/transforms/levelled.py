"""The default transform: motion along up, forward and lateral, with no compass direction left.

"Up" is the window's mean acceleration, and "lateral" the horizontal axis about which the unit
swings most. These axes are found twice: in the Earth frame, where they stay put while the limb
swings, and in the sensor frame, where they swing with it.
"""

from anywear_core.native import const, ptr32, viper
from anywear_core.transforms.levelling import face, find_principal_axis, integrate, stand_upright
from anywear_core.transforms.vectors import copy_columns, magnitude, to_earth

CHANNEL_COUNT = 20

# Each block is acceleration, then angular rate, along up, forward and lateral.
_EARTH = const(0)
_LIMB = const(6)
_LIMB_BITS = const(0b111111 << 6)
_ACCEL_TOTAL = const(12)
_ACCEL_HORIZONTAL = const(13)
_RATE_TOTAL = const(14)
_RATE_HORIZONTAL = const(15)
_CLIMB = const(16)  # vertical velocity
_SURGE = const(17)  # forward velocity
_SWING = const(18)  # angle about the lateral axis
_HEIGHT = const(19)

_NO_LEAK = const(30)
_LEAK = const(4)  # forgets in 0.64 s, since a tilt error grows without bound when integrated


@viper
def level(channels: ptr32, at: int, length: int, work: ptr32) -> None:
    stand_upright(channels, at, length, 2, work)
    find_principal_axis(channels, at + 4 * length, length, work)
    face(channels, at + length, length, work[0], work[1])
    face(channels, at + 4 * length, length, work[0], work[1])


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    copy_columns(window, length, 0, 6, channels, _EARTH)
    to_earth(window, length, channels, 2, work)
    level(channels, _EARTH, length, work)
    if wanted & _LIMB_BITS:
        copy_columns(window, length, 0, 6, channels, _LIMB * length)
        level(channels, _LIMB * length, length, work)
    if wanted >> _ACCEL_TOTAL & 1:
        magnitude(channels, length, 0, 3, _ACCEL_TOTAL)
    if wanted >> _ACCEL_HORIZONTAL & 1:
        magnitude(channels, length, 1, 2, _ACCEL_HORIZONTAL)
    if wanted >> _RATE_TOTAL & 1:
        magnitude(channels, length, 3, 3, _RATE_TOTAL)
    if wanted >> _RATE_HORIZONTAL & 1:
        magnitude(channels, length, 4, 2, _RATE_HORIZONTAL)
    integrate(channels, length, 0, _CLIMB, _NO_LEAK)
    if wanted >> _SURGE & 1:
        integrate(channels, length, 1, _SURGE, _LEAK)
    if wanted >> _SWING & 1:
        integrate(channels, length, 5, _SWING, _LEAK)
    if wanted >> _HEIGHT & 1:
        integrate(channels, length, _CLIMB, _HEIGHT, _LEAK - 1)
