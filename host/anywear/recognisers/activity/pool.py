"""The features from which a model picks its own."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, permutations, product

import numpy as np

from anywear.chain.transforms import Transform
from anywear.recognisers.activity.cost import feature_instructions
from anywear_core.reference import features as kind

Feature = tuple[int, int, int, int]  # kind, channel a, channel b, lag

_LAGS = (2, 4, 7, 10, 14, 19, 25, 31)  # frames: from a foot's impact to a slow stride
_MAX_PAIRED_CHANNELS = 13

# Channels of `anywear_core.transforms.levelled`.
_UP, _FORWARD, _LATERAL, _YAW, _ROLL, _PITCH = _EARTH = range(6)
_LIMB = range(6, 12)
_ACCEL, _ACCEL_ACROSS, _RATE, _RATE_ACROSS, _CLIMB, _SURGE, _SWING = range(12, 19)
_SAGITTAL = (_UP, _FORWARD, _PITCH, _CLIMB, _SURGE, _SWING)
_ODD_CHANNELS = {
    "levelled": (_LATERAL, _YAW, _ROLL, *_LIMB[_LATERAL:_PITCH]),
    "levelled-accel": (_FORWARD,),  # its lateral axis follows the acceleration's own skew
}


@dataclass(frozen=True)
class Pool:
    features: tuple[Feature, ...]
    anchor_count: int  # the first ones describe any motion; every model has them, for `unknown`
    odd_channels: tuple[int, ...] = ()  # those that change sign in a mirror, where that is known

    @cached_property
    def listing(self) -> bytes:
        return bytes(field for feature in self.features for field in feature)

    @cached_property
    def mirror_signs(self) -> np.ndarray:
        """What each feature is multiplied by in a mirror."""
        return np.array([_mirror_sign(f, self.odd_channels) for f in self.features], np.int16)

    def listing_of(self, chosen: Iterable[int]) -> bytes:
        return bytes(field for index in chosen for field in self.features[index])

    def costs(self, length: int) -> np.ndarray:
        return np.array([feature_instructions(feature[0], length) for feature in self.features])


def pool_for(transform: Transform, length: int) -> Pool:
    channels = range(transform.channel_count)
    if transform.name == "levelled":
        anchors = [_UP, _ACCEL_ACROSS, _YAW, _PITCH, _ROLL, _CLIMB, _SWING, _LIMB[1]]
        others = [*_of_each(channels), *_of_gait()]
    else:
        anchors = list(channels[:6])
        paired = channels[:_MAX_PAIRED_CHANNELS]
        others = [*_of_each(channels), *_of_pairs(combinations(paired, 2))]
        if len(channels) <= 8:
            others += [(kind.COSKEW, a, b, 0) for a, b in permutations(channels, 2)]
    listed = [(kind.DEVIATION, channel, channel, 0) for channel in anchors] + others
    fitting = tuple(feature for feature in dict.fromkeys(listed) if 2 * feature[3] <= length)
    return Pool(fitting, len(anchors), _ODD_CHANNELS.get(transform.name, ()))


def bearing_pool(axes: int, length: int) -> Pool:
    """Along the axes that a walk shows. The anchors tell how the limb is tilted."""
    channels = range(min(axes, 6))
    anchors = [(kind.MEAN, channel, channel, 0) for channel in (_UP, _FORWARD, _LATERAL)]
    listed = dict.fromkeys([*anchors, *_of_each(channels), *_of_pairs(combinations(channels, 2))])
    fitting = tuple(feature for feature in listed if 2 * feature[3] <= length)
    return Pool(fitting, len(anchors), (_LATERAL, _YAW, _ROLL))


def _mirror_sign(feature: Feature, odd_channels: tuple[int, ...]) -> int:
    """The pool reads troughs and peaks of even channels only."""
    which, a, b, _ = feature
    of_a, of_b = (-1 if channel in odd_channels else 1 for channel in (a, b))
    if which in (kind.DEVIATION, kind.KURTOSIS, kind.STEP_SIZE):
        return 1
    if which in (kind.CORRELATION, kind.LEAD):
        return of_a * of_b
    return of_b if which == kind.COSKEW else of_a


def _of_each(channels: Iterable[int]) -> Iterator[Feature]:
    for a in channels:
        for which in (kind.MEAN, kind.DEVIATION, kind.COSKEW, kind.KURTOSIS):
            yield which, a, a, 0
        yield from ((kind.STEP_SIZE, a, a, 1), (kind.STEP_SKEW, a, a, 1), (kind.STEP_SKEW, a, a, 3))
        yield from ((kind.CORRELATION, a, a, lag) for lag in _LAGS)


def _of_pairs(pairs: Iterable[tuple[int, ...]]) -> Iterator[Feature]:
    for a, b in pairs:
        yield from ((kind.CORRELATION, a, b, 0), (kind.LEAD, a, b, 2))


def _of_gait() -> Iterator[Feature]:
    """How the limb's motions are timed against one another."""
    yield from _of_pairs(combinations((*_EARTH, *range(_ACCEL, _SWING + 1)), 2))
    yield from _of_pairs(combinations(_LIMB, 2))
    yield from _of_pairs(product((_LIMB[0], _LIMB[1]), (_UP, _FORWARD, _CLIMB, _SWING)))
    for a, b in combinations(_SAGITTAL, 2):
        yield kind.LEAD, a, b, 5
    for a, b in permutations(_SAGITTAL, 2):
        yield kind.COSKEW, a, b, 0
    # While a foot stands, a leg is nearly still: its climb then shows the body's net climb.
    for a, b in product((_CLIMB, _SURGE, _SWING, _LIMB[1]), (_RATE, _ACCEL, _SURGE, _PITCH)):
        yield from ((kind.AT_TROUGHS, a, b, 0), (kind.AT_PEAKS, a, b, 0))
    for a in (_UP, _ACCEL, _CLIMB, _PITCH, _SWING):  # such as free fall, or the widest swing
        yield from ((kind.AT_TROUGHS, a, a, 0), (kind.AT_PEAKS, a, a, 0))
