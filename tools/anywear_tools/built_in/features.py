"""The features from which the built-in models pick: `train`'s, and more on a stride's shape."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product

from anywear.chain.transforms import Transform
from anywear.recognisers.activity.pool import Feature, Pool, pool_for
from anywear_core.reference import features as kind

_EXTREMES = (kind.AT_TROUGHS, kind.AT_PEAKS)


def wider_pool(transform: Transform, length: int) -> Pool:
    pool = pool_for(transform, length)
    more = _without_gyroscope() if transform.axes == 3 else _with_gyroscope()
    return replace(pool, features=tuple(dict.fromkeys([*pool.features, *more])))


def _with_gyroscope() -> Iterator[Feature]:
    """By the channels of `anywear_core.transforms.levelled`."""
    up, pitch, along_limb = 0, 5, 6
    accel, accel_across, rate, rate_across, climb, surge, swing = range(12, 19)
    skewed = [*product((up, climb), repeat=2), *product((pitch, climb), repeat=2)]
    for (a, b), lag in product([*skewed, (accel, accel), (surge, climb), (pitch, up)], (2, 4, 7)):
        yield kind.COSKEW, a, b, lag
    for a, others in (
        (climb, (up, swing, accel_across, rate_across)),
        (up, (climb, rate, accel_across)),
        (pitch, (swing, climb, surge)),
        *((channel, (channel,)) for channel in (rate, accel, surge)),
    ):
        yield from ((which, a, b, 0) for which, b in product(_EXTREMES, others))
    for a, others in (
        (up, (accel_across, rate_across)), (climb, (accel_across, rate)), (along_limb, (rate, up)),
    ):  # fmt: skip
        yield from ((kind.LEAD, a, b, lag) for b, lag in product(others, (4, 7)))


def _without_gyroscope() -> Iterator[Feature]:
    """By the channels of `anywear_core.transforms.levelled_accel`."""
    up, _, lateral, total, across, climb, sway, total_climb = range(8)
    main = (up, lateral, total, total_climb)
    yield from ((kind.COSKEW, a, b, lag) for a, b, lag in product(main, main, (2, 4, 7)))
    others = (*main, across, sway)
    yield from ((which, a, b, 0) for which, a, b in product(_EXTREMES, (*others, climb), others))
    yield from ((kind.LEAD, a, b, lag) for (a, b), lag in product(combinations(others, 2), (4, 7)))
