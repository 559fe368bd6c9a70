"""Yurtman's ωm: angular rate and field, which are the same anywhere on a rigid limb."""

from anywear_core.native import ptr32, viper
from anywear_core.transforms.position import rate_and_field

CHANNEL_COUNT = 6


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    rate_and_field(window, length, channels)
