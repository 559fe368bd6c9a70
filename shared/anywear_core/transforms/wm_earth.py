"""Yurtman's (ωm)ᴱ: angular rate and field along east, north and up."""

from anywear_core.native import ptr32, viper
from anywear_core.transforms.position import rate_and_field
from anywear_core.transforms.vectors import to_earth

CHANNEL_COUNT = 6


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    rate_and_field(window, length, channels)
    to_earth(window, length, channels, 2, work)
