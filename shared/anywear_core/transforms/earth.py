"""Acceleration, angular rate and field along east, north and up.

They still depend on the direction that the wearer faces.
"""

from anywear_core.frame import FRAME_MAG
from anywear_core.native import ptr32, viper
from anywear_core.transforms.vectors import copy_columns, to_earth

CHANNEL_COUNT = 9


@viper
def in_earth_frame(window: ptr32, length: int, channels: ptr32, work: ptr32) -> None:
    copy_columns(window, length, 0, 6, channels, 0)
    copy_columns(window, length, FRAME_MAG, 3, channels, 6 * length)
    to_earth(window, length, channels, 3, work)


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    in_earth_frame(window, length, channels, work)
