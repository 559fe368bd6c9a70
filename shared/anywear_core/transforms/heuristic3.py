"""The heuristic transform's first three channels a sensor: the lengths."""

from anywear_core.native import ptr32, viper
from anywear_core.transforms.heuristic import elements

CHANNEL_COUNT = 9


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    elements(window, length, channels, wanted, work, 3)
