"""Puts rows in order of time: wraps, restarts, strays and repeats."""

from collections.abc import Callable

import numpy as np

from anywear.recordings.clocks.clock import spread_bursts, unwrap
from anywear.recordings.recording import long_gap
from anywear.support.text import counted

Rows = slice | np.ndarray
Alike = Callable[[np.ndarray, np.ndarray], np.ndarray]  # whether pairs of rows hold the same values

RESTARTS = "the clock starts again"

_COUNTER_RANGES = sorted(
    [2**b for b in (8, 10, 12, 15, 16, 24, 29, 30, 31, 32)] + [1e3, 1e4, 1e6, 1e9]
)
_SCALED_RANGES = [2**bits / scale for bits in (16, 30, 32) for scale in (1e3, 1e6)]
_RESTART_GAP_SECONDS = 1.0


def usual_step(stamps: np.ndarray) -> float:
    """The time from one sample to the next, however the rows are ordered or batched."""
    some = np.sort(stamps[:20_000])
    steps = np.diff(some)
    if not (steps > 0).any():
        return 0.0
    forward = np.diff(stamps[:20_000])
    if np.mean(forward >= 0) > 0.8 and (forward > 0).any():
        steps = forward[forward >= 0]
    # Batches leave most steps at zero, and a pause is no step.
    pause = 20 * np.percentile(steps[steps > 0], 90)
    mean, median = steps[steps <= pause].mean(), np.median(steps)
    return float(median if median > 0.4 * mean else mean)


def unwrapped(stamps: np.ndarray, ranges: list[float] | None = None) -> np.ndarray:
    """The stamps with a counter's wrapping undone; the same array if there is none."""
    steps = np.diff(stamps)
    if not len(steps) or steps.min() >= 0:
        return stamps
    usual = usual_step(stamps)
    for size in ranges or [*_COUNTER_RANGES, *_SCALED_RANGES]:
        if np.ptp(stamps) < size and stamps.max() < size and size > 20 * usual:
            jumps = np.abs(steps[np.abs(steps) > size / 2])
            if len(jumps) and np.median(size - jumps) <= min(size / 8, 100 * usual):
                return unwrap(stamps, size)
    return stamps


def in_order(
    time: np.ndarray, alike: Alike, keep_stamps: bool, notes: list[str]
) -> tuple[Rows, np.ndarray]:
    """The rows to keep, and their times, which rise strictly."""
    if (time[1:] > time[:-1]).all():
        return slice(None), time if keep_stamps else spread_bursts(time)
    is_sorted = (time[1:] >= time[:-1]).all()
    rows, time = (np.arange(len(time)), time) if is_sorted else _sorted(time, alike, notes)
    rows, time = _without_repeats(rows, time, alike, notes)
    rising = np.diff(time, prepend=-np.inf) > 0  # batches that are all far apart cannot be spread
    return (rows, time) if rising.all() else (rows[rising], time[rising])


def _sorted(time: np.ndarray, alike: Alike, notes: list[str]) -> tuple[np.ndarray, np.ndarray]:
    step = usual_step(time)
    gap = long_gap(np.array([step]))
    rows = _without_strays(time, gap)
    if len(rows) < len(time):
        notes.append(f"{counted(len(time) - len(rows), 'row')} with a stray time left out")
    steps = np.diff(time[rows])
    order = rows[np.argsort(time[rows], kind="stable")]
    jumps = steps < -gap
    if jumps.any() and np.mean(steps < 0) < 0.2:
        after = np.diff(time[order])
        crowded = np.flatnonzero(after < 0.6 * step)
        clashes = np.sum(~alike(order[crowded], order[crowded + 1]))
        overlaps = clashes - np.sum(np.abs(steps) < 0.6 * step) > max(3, jumps.sum())
        # Rows that were only misplaced fill a hole, or join up, once they are sorted.
        if overlaps or np.sum(after > gap) >= np.sum(steps > gap) + jumps.sum():
            notes.append(f"{RESTARTS} {counted(int(jumps.sum()), 'time')}: split there")
            shifts = np.cumsum(np.where(jumps, max(_RESTART_GAP_SECONDS, 2 * gap) - steps, 0))
            time = time[rows] + np.concatenate([[0], shifts])
            order = np.argsort(time, kind="stable")
            return rows[order], time[order]
    if (steps < 0).any():
        notes.append("rows out of order were sorted by time")
    return order, time[order]


def _without_strays(time: np.ndarray, gap: float) -> np.ndarray:
    """A damaged stamp lies far from every other."""
    order = np.argsort(time, kind="stable")
    apart = np.concatenate([[True], np.diff(time[order]) > gap, [True]])
    alone = apart[:-1] & apart[1:]
    return np.arange(len(time)) if alone.mean() > 0.1 else np.sort(order[~alone])


def _without_repeats(
    rows: np.ndarray, time: np.ndarray, alike: Alike, notes: list[str]
) -> tuple[np.ndarray, np.ndarray]:
    repeats = np.flatnonzero(np.diff(time) == 0) + 1
    copies = repeats[alike(rows[repeats], rows[repeats - 1])]
    count = len(rows)
    if len(repeats) - len(copies) > 0.2 * (count - len(copies)):
        notes.append("samples that share a time stamp were spread evenly")
        return rows, spread_bursts(time)
    rows, time = np.delete(rows, copies), np.delete(time, copies)
    steps = np.diff(time)
    if len(ties := np.flatnonzero(steps == 0)) and steps.any():
        pace = np.median(steps[steps > 0])
        if np.mean(np.abs(steps[steps > 0] / pace - 1) > 0.5) > 0.2:  # stamped on arrival
            notes.append("samples that share a time stamp were spread evenly")
            return rows, spread_bursts(time)
        # A sample that took its neighbour's stamp has left a hole on the other side.
        padded = np.concatenate([[0], steps, [0]])
        late = padded[ties + 2] > 1.5 * pace
        early = ~late & (padded[ties] > 1.5 * pace)
        time[ties[late] + 1] += np.minimum(pace, padded[ties[late] + 2] / 2)
        time[ties[early]] -= np.minimum(pace, padded[ties[early]] / 2)
    keep = np.concatenate([[True], np.diff(time) > 0])
    if dropped := count - int(keep.sum()):
        notes.append(f"{counted(dropped, 'repeated row')} left out")
    return rows[keep], spread_bursts(time[keep])
