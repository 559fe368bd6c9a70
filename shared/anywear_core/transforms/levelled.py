"""The default transform: motion along up, forward and lateral, with no compass direction left.

"Up" is the window's mean acceleration, and "lateral" the horizontal axis about which the unit
swings most. These axes are found twice: in the Earth frame, where they stay put while the limb
swings, and in the sensor frame, where they swing with it.
"""

from anywear_core.native import const, ptr32
from anywear_core.transforms.levelling import hypotenuse, integrate, level
from anywear_core.transforms.vectors import copy_columns, to_earth

CHANNEL_COUNT = 19
DERIVED_CHANNELS = 7

# From 0, and from _LIMB: acceleration, then angular rate, along up, forward and lateral.
_LIMB = const(6)
_ACCEL_TOTAL = const(12)
_ACCEL_HORIZONTAL = const(13)
_RATE_TOTAL = const(14)
_RATE_HORIZONTAL = const(15)
_CLIMB = const(16)  # vertical velocity
_SURGE = const(17)  # forward velocity
_SWING = const(18)  # angle about the lateral axis


def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    copy_columns(window, length, 0, 6, channels, 0)
    to_earth(window, length, channels, 2, work)
    level(channels, 0, length, 2, work)
    if wanted >> _LIMB & 0b111111:
        copy_columns(window, length, 0, 6, channels, _LIMB * length)
        level(channels, _LIMB * length, length, 2, work)
    for up, total, horizontal in (
        (0, _ACCEL_TOTAL, _ACCEL_HORIZONTAL),
        (3, _RATE_TOTAL, _RATE_HORIZONTAL),
    ):
        if wanted >> total & 0b11:
            hypotenuse(channels, length, up + 1, up + 2, horizontal)
            hypotenuse(channels, length, up, horizontal, total)
    for source, target in ((0, _CLIMB), (1, _SURGE), (5, _SWING)):
        if wanted >> target & 1:
            integrate(channels, length, source, target)
