"""Readings straight from a chip or a pin: a lost sign, and a zero that is not at 0."""

import numpy as np

from anywear.recordings.sensors import physics
from anywear.recordings.sensors.constants import GRAVITY
from anywear.support.errors import AnywearError

# What a count may have been multiplied by, powers of two aside: into g, m/s², mg, °/s or rad/s.
_SCALINGS = (1, GRAVITY, 1000, 1 / 131, 1 / 16.4, np.radians(1 / 131))
# Half of a converter's range, 3.3 V halved on a 5 V converter, and half a supply in V and mV.
_USUAL_ZEROS = (128, 512, 2048, 8192, 32768, 338, 1352, 1.5, 1.65, 2.5, 1500, 1650, 2500)
_USUAL_GRAVITIES = (1000, *(2**bits for bits in range(6, 15)))
# Between the axes, where 1 g is under half of the zero; and where one of them is at a usual zero.
_MOST_SPREAD = (1.6, 2.2)


def sign_range(values: np.ndarray) -> float | None:
    """The range at which negative readings wrapped round, as -1 does to 65535, if they did."""
    if values.min() < 0 or (top := values.max()) <= 0:
        return None
    some = values[:200_000]
    some = some[some.any(axis=1)]
    sizes = [scale * 2.0 ** (np.floor(np.log2(top / scale)) + 1) for scale in _SCALINGS]
    steps = np.abs(np.diff(some, axis=0))
    if np.sum(steps > 0.6 * top) >= 2:

        def travel(size: float) -> float:
            return float(np.abs(np.diff(some - size * (some >= size / 2), axis=0)).sum())

        best = sizes[0] if physics.is_whole(values) and top > 0.9 * sizes[0] else None
        best = best or min(sizes, key=travel)
        if top > 0.9 * best and travel(best) < 0.9 * steps.sum():
            return float(best)
    # An axis that stays negative never jumps, but it keeps away from the middle of the range.
    in_middle = np.mean(np.abs(some / sizes[0] - 0.5) < 0.2)
    return float(sizes[0]) if sizes[0] in (2**16, 2**32) and in_middle < 0.2 else None


def refuse_offset(values: np.ndarray) -> None:
    """Gravity seldom lies along the diagonal, where it would look just like this."""
    some = physics.sampled(values)
    some = some[some.any(axis=1)]
    means = some.mean(axis=0)
    if np.mean(some <= 0) > 0.001:
        return
    length, middle = np.linalg.norm(means), np.median(means)
    zero = min(_USUAL_ZEROS, key=lambda usual: abs(np.log(usual / middle)))
    gravities = [counts for counts in _USUAL_GRAVITIES if abs(length / counts - 1) < 0.04]
    is_at_zero = bool(abs(middle / zero - 1) < 0.06) and not gravities
    # No converter's zero gives a length of 8192 or 16384, and many chips' gravity does.
    if means.max() > _MOST_SPREAD[is_at_zero] * means.min() or {8192, 16384} & set(gravities):
        return
    raise AnywearError(
        f"all three axes sit near one positive value ({', '.join(f'{m:.5g}' for m in means)}), so "
        f"zero g is not at 0. Give the reading at zero g, which may be --accel-zero {zero:g}. If "
        "the sensor only lay askew, give 0 there, and its --accel-unit."
    )
