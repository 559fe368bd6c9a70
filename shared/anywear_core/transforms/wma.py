"""Yurtman's ωmã: angular rate, field, and acceleration low-passed without delay."""

from anywear_core.native import const, ptr32, viper
from anywear_core.transforms.position import rate_and_field
from anywear_core.transforms.vectors import copy_columns

CHANNEL_COUNT = 9

# Q12: a second-order Chebyshev II low-pass, 20 dB down from 10 Hz at 25 Hz. Its peak gain is 1.4,
# so two passes keep a sample within a channel's range and every sum below 2³⁰.
_B0 = const(1723)
_B1 = const(3100)
_A1 = const(1545)
_A2 = const(905)


@viper
def low_pass(channels: ptr32, at: int, length: int, step: int) -> None:
    """One pass in place, as though the first value had always been there."""
    x1 = x2 = y1 = y2 = channels[at]
    for _ in range(length):
        x = channels[at]
        y = (_B0 * (x + x2) + _B1 * x1 - _A1 * y1 - _A2 * y2 + 2048) >> 12
        channels[at] = y
        x2 = x1
        x1 = x
        y2 = y1
        y1 = y
        at += step


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    rate_and_field(window, length, channels)
    copy_columns(window, length, 0, 3, channels, 6 * length)
    for channel in range(6, 9):
        low_pass(channels, channel * length, length, 1)
        low_pass(channels, (channel + 1) * length - 1, length, -1)
