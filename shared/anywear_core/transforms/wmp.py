"""Yurtman's ωmp: angular rate, field, and the acceleration along the angular acceleration."""

from anywear_core.native import ptr32, viper
from anywear_core.transforms.position import project, rate_and_field

CHANNEL_COUNT = 7


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    rate_and_field(window, length, channels)
    project(window, length, channels, 6 * length, work)
