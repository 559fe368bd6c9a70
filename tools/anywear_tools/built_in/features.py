"""The features from which the built-in models pick: `train`'s, and more on a stride's shape."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, permutations, product

from anywear.chain.transforms import Transform
from anywear.recognisers.activity.pool import Feature, Pool, pool_for
from anywear_core.reference import features as kind

_EXTREMES = (kind.AT_TROUGHS, kind.AT_PEAKS)
# The channels that swing with the limb. They cost as much as fifty features, and gain nothing here.
_LIMB = frozenset(range(6, 12))


def wider_pool(transform: Transform, length: int) -> Pool:
    pool = pool_for(transform, length)
    if transform.axes == 3:
        return replace(pool, features=tuple(dict.fromkeys([*pool.features, *_without_gyroscope()])))
    listed = dict.fromkeys([*pool.features, *_with_gyroscope()])
    kept = tuple(feature for feature in listed if _LIMB.isdisjoint(feature[1:3]))
    anchors = set(pool.features[: pool.anchor_count]) & set(kept)
    return replace(pool, features=kept, anchor_count=len(anchors))


def _with_gyroscope() -> Iterator[Feature]:
    """By the channels of `anywear_core.transforms.levelled`."""
    up, forward, pitch = 0, 1, 5
    accel, accel_across, rate, rate_across, climb, surge, swing = range(12, 19)
    skewed = [*product((up, climb), repeat=2), *product((pitch, climb), repeat=2)]
    for (a, b), lag in product([*skewed, (accel, accel), (surge, climb), (pitch, up)], (2, 4, 7)):
        yield kind.COSKEW, a, b, lag
    for a, others in (
        (climb, (up, swing, accel_across, rate_across)),
        (up, (climb, rate, accel_across, pitch, swing)),
        (pitch, (swing, climb, surge, up)),
        *((channel, (channel,)) for channel in (rate, accel, surge)),
    ):
        yield from ((which, a, b, 0) for which, b in product(_EXTREMES, others))
    timed = permutations((up, forward, pitch, accel_across, rate, climb, surge, swing), 2)
    yield from ((kind.CORRELATION, a, b, lag) for (a, b), lag in product(timed, (3, 7)))


def _without_gyroscope() -> Iterator[Feature]:
    """By the channels of `anywear_core.transforms.levelled_accel`."""
    up, _, lateral, total, across, climb, sway, total_climb = range(8)
    main = (up, lateral, total, total_climb)
    yield from ((kind.COSKEW, a, b, lag) for a, b, lag in product(main, main, (2, 4, 7)))
    others = (*main, across, sway)
    yield from ((which, a, b, 0) for which, a, b in product(_EXTREMES, (*others, climb), others))
    yield from ((kind.LEAD, a, b, lag) for (a, b), lag in product(combinations(others, 2), (4, 7)))
