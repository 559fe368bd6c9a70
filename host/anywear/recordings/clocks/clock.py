"""Turns time stamps, as loggers write them, into seconds that rise strictly."""

from itertools import pairwise

import numpy as np

from anywear.recordings.recording import long_gap


def unwrap(counter: np.ndarray, modulus: float) -> np.ndarray:
    """Undo a counter's wrapping. A step of over half the range is taken for a wrap."""
    wraps = np.cumsum(np.rint(np.diff(counter, prepend=counter[:1]) / -modulus))
    return counter + wraps * modulus


def spread_bursts(time: np.ndarray) -> np.ndarray:
    """Give sorted samples that were stamped in batches times of their own.

    Radio links stamp a batch on arrival, and some loggers write whole seconds. The sensor sampled
    evenly all the same, so each batch is spread over the time up to the next.
    """
    steps = np.diff(time)
    if not (steps > 0).any():
        return time
    gap = long_gap(steps[steps > 0])
    period = steps[steps <= gap].mean()
    if period <= 0 or ((steps > 0).all() and np.mean(steps < 0.25 * period) < 0.2):
        return time
    spread = np.empty_like(time)
    for first, last in pairwise([0, *(np.flatnonzero(steps > gap) + 1), len(time)]):
        starts = np.flatnonzero(steps[first : last - 1] > 0.25 * period) + first + 1
        rows = np.arange(first, last)
        if not len(starts):
            starts = np.array([first])
        inside = np.clip(rows, starts[0], starts[-1])
        # The first and last batch may be partial, so they take the pace of those between.
        pace = np.ptp(time[starts]) / np.ptp(starts) if len(starts) > 1 else period
        spread[first:last] = np.interp(inside, starts, time[starts]) + (rows - inside) * pace
    # A batch at the edge of a gap may have been spread past its neighbour.
    ramp = np.arange(len(time)) * period * 1e-3
    return spread if (np.diff(spread) > 0).all() else np.maximum.accumulate(spread - ramp) + ramp
