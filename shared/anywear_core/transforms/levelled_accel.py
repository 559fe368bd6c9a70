"""The levelled transform for an accelerometer alone, whose axes stay with the sensor.

"Up" is the window's mean acceleration, and "lateral" the direction across it that varies most.
"""

from anywear_core.native import const, ptr32
from anywear_core.transforms.levelling import hypotenuse, integrate, level
from anywear_core.transforms.vectors import copy_columns

CHANNEL_COUNT = 8
DERIVED_CHANNELS = 5

_TOTAL = const(3)
_ACROSS = const(4)
_CLIMB = const(5)
_SWAY = const(6)
_TOTAL_CLIMB = const(7)


def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    copy_columns(window, length, 0, 3, channels, 0)
    level(channels, 0, length, 1, work)
    hypotenuse(channels, length, 1, 2, _ACROSS)
    hypotenuse(channels, length, 0, _ACROSS, _TOTAL)
    integrate(channels, length, 0, _CLIMB)
    integrate(channels, length, 2, _SWAY)
    integrate(channels, length, _TOTAL, _TOTAL_CLIMB)
