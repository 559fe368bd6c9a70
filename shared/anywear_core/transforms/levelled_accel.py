"""The levelled transform for an accelerometer alone, whose axes stay with the sensor.

"Up" is the window's mean acceleration, and "lateral" the direction across it that varies most.
"""

from anywear_core.native import const, ptr32, viper
from anywear_core.transforms.levelling import face, find_principal_axis, integrate, stand_upright
from anywear_core.transforms.vectors import copy_columns, magnitude

CHANNEL_COUNT = 8

_TOTAL = const(3)
_ACROSS = const(4)
_CLIMB = const(5)
_SWAY = const(6)
_TOTAL_CLIMB = const(7)

_NO_LEAK = const(30)
_LEAK = const(4)


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    copy_columns(window, length, 0, 3, channels, 0)
    stand_upright(channels, 0, length, 1, work)
    find_principal_axis(channels, length, length, work)
    face(channels, length, length, work[0], work[1])
    magnitude(channels, length, 0, 3, _TOTAL)
    if wanted >> _ACROSS & 1:
        magnitude(channels, length, 1, 2, _ACROSS)
    integrate(channels, length, 0, _CLIMB, _NO_LEAK)
    integrate(channels, length, 2, _SWAY, _LEAK)
    integrate(channels, length, _TOTAL, _TOTAL_CLIMB, _LEAK)
