"""The features to choose from: 24 for each motion channel, and 19 for each muscle."""

from collections.abc import Iterable
from typing import NamedTuple

from anywear_core.signs import features as kinds
from anywear_core.signs.features import MOTION_CHANNELS

SENSORS = ("both", "imu", "emg")

# Each kind's name, and how many orders of it there are.
OF_MOTION = {
    kinds.MEAN: ("mean", 1),
    kinds.DEVIATION: ("deviation", 1),
    kinds.VARIANCE: ("variance", 1),
    kinds.ROOT_MEAN_SQUARE: ("RMS", 1),
    kinds.INTEGRAL: ("integral", 1),
    kinds.MAGNITUDE_AREA: ("magnitude area", 1),
    kinds.ZERO_CROSSINGS: ("zero crossings", 1),
    kinds.MEAN_CROSSINGS: ("mean crossings", 1),
    kinds.SKEWNESS: ("skewness", 1),
    kinds.KURTOSIS: ("kurtosis", 1),
    kinds.ENTROPY: ("entropy", 1),
    kinds.FOURIER: ("Fourier", 3),
    kinds.AUTOREGRESSION: ("AR", kinds.MOTION_ORDER),
}
OF_MUSCLE = {
    kinds.MEAN_ABSOLUTE: ("mean absolute", 1),
    kinds.VARIANCE: ("variance", 1),
    kinds.ROOT_MEAN_SQUARE: ("RMS", 1),
    kinds.WILLISON: ("Willison", 5),
    kinds.HISTOGRAM: ("histogram", 1),
    kinds.REFLECTION: ("reflection", kinds.MUSCLE_ORDER),
    kinds.AUTOREGRESSION: ("AR", kinds.MUSCLE_ORDER),
    kinds.MEAN_FREQUENCY: ("mean frequency", 1),
    kinds.MEDIAN_FREQUENCY: ("median frequency", 1),
}
_MOTION_NAMES = ("ax", "ay", "az", "|a|", "gx", "gy", "gz", "|g|")


class Feature(NamedTuple):
    channel: int
    kind: int
    order: int

    @property
    def is_muscle(self) -> bool:
        return self.channel >= MOTION_CHANNELS

    def __str__(self) -> str:
        name, orders = (OF_MUSCLE if self.is_muscle else OF_MOTION)[self.kind]
        muscle = f"emg{self.channel - MOTION_CHANNELS + 1}"
        channel = muscle if self.is_muscle else _MOTION_NAMES[self.channel]
        return f"{channel} {name}" + f" {self.order + 1}" * (orders > 1)


def pool_of(emg_channels: int, has_gyro: bool = True) -> list[Feature]:
    motion = range(MOTION_CHANNELS if has_gyro else MOTION_CHANNELS // 2)
    muscles = range(MOTION_CHANNELS, MOTION_CHANNELS + emg_channels)
    return [
        Feature(channel, kind, order)
        for channels, table in ((motion, OF_MOTION), (muscles, OF_MUSCLE))
        for channel in channels
        for kind, (_, orders) in table.items()
        for order in range(orders)
    ]


def listing_of(features: Iterable[Feature]) -> bytes:
    return bytes(field for feature in features for field in feature)


def features_in(listing: bytes) -> list[Feature]:
    return [Feature(*listing[at : at + 3]) for at in range(0, len(listing), 3)]
