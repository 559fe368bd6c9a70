"""Yurtman's (ωmp)ᴱ with differential quaternions. The scalar p is the same in every frame."""

from anywear_core.native import ptr32, viper
from anywear_core.transforms.differential import differential_quaternions
from anywear_core.transforms.position import project, rate_and_field
from anywear_core.transforms.vectors import to_earth

CHANNEL_COUNT = 11


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    rate_and_field(window, length, channels)
    to_earth(window, length, channels, 2, work)
    project(window, length, channels, 6 * length, work)
    differential_quaternions(window, length, channels, 7 * length)
