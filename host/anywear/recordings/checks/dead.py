"""Finds where a sensor gave no signal. One that lies still has noise, or flickers by a count.

A run is a first row and the row after its last.
"""

from itertools import combinations

import numpy as np

from anywear.recordings.sensors.constants import GRAVITY
from anywear.recordings.sensors.physics import sampled

_FROZEN_SECONDS = 2.0  # the longest repeat in the public sets, of a sleeper's wrist, is 1.2 s
_BRIEFLY_FROZEN_SECONDS = 0.5  # with movement on both sides
_STUCK_SECONDS = 5.0
_LEAST_ROWS = 10
_NEARLY_ZERO = 0.05  # m/s²; a bus that does not answer reads -1 count on every axis
_FALLING = 0.4 * GRAVITY
_MOVING = 0.7  # m/s² or rad/s, root mean square about the mean
_FLANK = 4  # changes on either side of a repeat
_NOISY_LEVELS = 12


def zero_runs(accel: np.ndarray, rate: float) -> np.ndarray:
    x, y, z = accel.T
    runs = _runs((x == y) & (y == z) & (np.abs(x) < _NEARLY_ZERO), 1)
    around = np.clip(runs - [1, 0], 0, len(accel) - 1)
    # A coarse sensor reads zero in free fall too, but gets there by degrees, and not for long.
    falls = (np.linalg.norm(accel[around], axis=2) < _FALLING).all(axis=1)
    return runs[~(falls & (np.ptp(runs, axis=1) < min(rate, len(accel) / 2)))]


def frozen_accel(accel: np.ndarray, gyro: np.ndarray | None, rate: float) -> np.ndarray:
    repeats = _repeats(accel)
    brief = max(round(_BRIEFLY_FROZEN_SECONDS * rate), _LEAST_ROWS)
    runs = _long_repeats(repeats, brief)
    if not len(runs):
        return runs
    changes = np.flatnonzero(~repeats)
    steps = np.abs(accel[sampled(changes) + 1] - accel[sampled(changes)])
    count = steps[steps > 0].min(initial=np.inf)

    def flickers(rows: np.ndarray) -> bool:
        """Whether the changes after these rows are by a count, or few and far between."""
        if not len(rows):
            return False
        largest = np.abs(accel[rows + 1] - accel[rows]).max()
        is_seldom = np.ptp(rows) > max(0.7 * rate, 3 * _FLANK)
        return bool(largest < 0.15 * GRAVITY and (largest < 1.5 * count or is_seldom))

    def is_still(first: int, last: int) -> bool:
        if last - first < round(_FROZEN_SECONDS * rate):
            sides = accel[max(first - 1 - brief, 0) : first - 1], accel[last : last + brief]
            return not all(len(side) == brief and is_moving(side) for side in sides)
        if gyro is not None and not is_constant(gyro[first:last]):
            return not is_moving(gyro[first:last])
        at = int(np.searchsorted(changes, first))
        return flickers(changes[max(at - _FLANK, 0) : at]) or flickers(changes[at : at + _FLANK])

    return runs[[not is_still(*run) for run in runs]]


def rows_per_reading(accel: np.ndarray) -> float:
    """Over 1 where a logger writes faster than a moving sensor is read."""
    some = accel[:100_000]
    changes = np.flatnonzero(~_repeats(some))
    if not _LEAST_ROWS <= len(changes) < len(some) / 2:
        return 1
    short, usual, long = np.percentile(np.diff(changes), [20, 50, 80])
    step = np.median(np.abs(some[changes + 1] - some[changes]).max(axis=1))
    return float(usual) if long - short <= max(1, usual / 4) and step > _MOVING else 1


def frozen_gyro(gyro: np.ndarray, accel: np.ndarray, rate: float) -> np.ndarray:
    """Some gyroscopes read exactly zero at rest, so only movement shows a dead one."""
    runs = _long_repeats(_repeats(gyro), min(_FROZEN_SECONDS * rate, len(gyro) - 1))
    return runs[[is_moving(accel[first:last]) for first, last in runs]]


def stuck_axes(values: np.ndarray, rate: float) -> dict[int, np.ndarray]:
    """The runs in which an axis holds its value while the others show many."""
    found = {}
    for axis, column in enumerate(values.T):
        runs = _long_repeats(column[1:] == column[:-1], min(_STUCK_SECONDS * rate, len(values) - 1))
        if len(runs) and np.ptp(runs[0]) == len(values) - 1:
            is_stuck = [max(len(np.unique(each)) for each in sampled(values).T) > _NOISY_LEVELS]
        else:
            is_stuck = [is_moving(values[first:last]) for first, last in runs]
        if any(is_stuck):
            found[axis] = runs[is_stuck]
    return found


def twin_axes(values: np.ndarray) -> list[tuple[int, int]]:
    some = sampled(values).T
    twins = [(a, b) for a, b in combinations(range(3), 2) if (some[a] == some[b]).all()]
    return [(a, b) for a, b in twins if len(np.unique(some[a])) > _NOISY_LEVELS]


def is_constant(values: np.ndarray) -> bool:
    return bool((values[-1] == values[0]).all() and (values == values[0]).all())


def is_moving(values: np.ndarray) -> bool:
    return bool(sampled(values).var(axis=0).sum() > _MOVING**2)


def mask_of(runs: np.ndarray, length: int) -> np.ndarray:
    edges = np.zeros(length + 1, np.int8)
    edges[runs[:, 0]] += 1
    edges[runs[:, 1]] -= 1
    return np.cumsum(edges[:-1], dtype=np.int8) > 0


def _repeats(values: np.ndarray) -> np.ndarray:
    x, y, z = (values[1:] == values[:-1]).T
    return x & y & z


def _long_repeats(repeats: np.ndarray, rows: float) -> np.ndarray:
    """The first sample of a repeat is a true one, and is not in its run."""
    return _runs(repeats, max(round(rows), _LEAST_ROWS)) + 1


def _runs(mask: np.ndarray, least: int) -> np.ndarray:
    if np.count_nonzero(mask) < least:
        return np.zeros((0, 2), int)
    runs = np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
    return runs[runs[:, 1] - runs[:, 0] >= least]
