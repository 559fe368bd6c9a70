"""The heuristic transform's first six channels a sensor: the lengths and the angles."""

from anywear_core.native import ptr32, viper
from anywear_core.transforms.heuristic import elements

CHANNEL_COUNT = 18


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    elements(window, length, channels, wanted, work, 6)
