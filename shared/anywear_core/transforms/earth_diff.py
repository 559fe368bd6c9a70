"""Yurtman's Earth-frame transform, followed by the differential quaternions."""

from anywear_core.native import const, ptr32, viper
from anywear_core.transforms.differential import differential_quaternions
from anywear_core.transforms.earth import in_earth_frame

CHANNEL_COUNT = 13

_DIFFERENTIAL = const(9)


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    in_earth_frame(window, length, channels, work)
    if wanted >> _DIFFERENTIAL:
        differential_quaternions(window, length, channels, _DIFFERENTIAL * length)
