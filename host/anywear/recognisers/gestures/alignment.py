"""Dynamic time warping between whole repetitions, and the templates that come of it."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from anywear.chain.jit import jit

_AVERAGING_ROUNDS = 3


def align(first: np.ndarray, second: np.ndarray, warp_cost: float) -> tuple[float, np.ndarray]:
    """The cost of the cheapest warping path, and the path as (index in first, index in second)."""
    totals = np.full((len(first) + 1, len(second) + 1), np.inf)
    path = np.zeros((len(first) + len(second), 2), np.int64)
    pair = (np.ascontiguousarray(series, float) for series in (first, second))
    length = _warp(*pair, float(warp_cost), totals, path)
    return float(totals[-1, -1]), path[:length][::-1]


def distances(series: Sequence[np.ndarray], warp_cost: float) -> np.ndarray:
    """Between every two, for each step of their mean length."""
    table = np.zeros((len(series), len(series)))
    for row, column in combinations(range(len(series)), 2):
        cost, _ = align(series[row], series[column], warp_cost)
        table[row, column] = 2 * cost / (len(series[row]) + len(series[column]))
    return table + table.T


def medoid(table: np.ndarray) -> int:
    """Wu's (6.5): the repetition with the least summed distance to the others."""
    return int(table.sum(axis=1).argmin())


def average(series: Sequence[np.ndarray], start: np.ndarray, warp_cost: float) -> np.ndarray:
    """Petitjean's barycentre: each point moves to the mean of what is warped onto it."""
    length = round(np.mean([len(one) for one in series]))
    mean = start[np.rint(np.linspace(0, len(start) - 1, length)).astype(int)].astype(float)
    for _ in range(_AVERAGING_ROUNDS):
        total = np.zeros_like(mean)
        for one in series:
            ours, theirs = align(mean, one, warp_cost)[1].T
            firsts = np.flatnonzero(np.diff(ours, prepend=-1))
            total += np.add.reduceat(one[theirs], firsts) / np.bincount(ours)[:, None]
        mean = total / len(series)
    return mean


@jit
def _warp(first: Any, second: Any, warp_cost: float, totals: Any, path: Any) -> int:
    totals[0, 0] = 0
    for i in range(len(first)):
        for j in range(len(second)):
            cost = 0.0
            for k in range(first.shape[1]):
                cost += abs(first[i, k] - second[j, k])
            warped = min(totals[i, j + 1], totals[i + 1, j]) + warp_cost
            totals[i + 1, j + 1] = cost + min(totals[i, j], warped)
    i, j, length = len(first) - 1, len(second) - 1, 0
    while i >= 0 and j >= 0:
        path[length, 0], path[length, 1] = i, j
        length += 1
        if totals[i, j] <= min(totals[i, j + 1], totals[i + 1, j]) + warp_cost:
            i, j = i - 1, j - 1
        elif totals[i, j + 1] <= totals[i + 1, j]:
            i -= 1
        else:
            j -= 1
    return length
