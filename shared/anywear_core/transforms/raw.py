"""The sensor's own axes, unchanged: acceleration, angular rate and field."""

from anywear_core.frame import FRAME_MAG
from anywear_core.native import ptr32, viper
from anywear_core.transforms.vectors import copy_columns

CHANNEL_COUNT = 9


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    copy_columns(window, length, 0, 6, channels, 0)
    copy_columns(window, length, FRAME_MAG, 3, channels, 6 * length)
