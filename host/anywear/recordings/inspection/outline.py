"""A recording reduced to what a plot can show."""

from typing import Any

import numpy as np

from anywear.recordings.recording import Recording


def outline(recording: Recording, start: float, end: float, points: int) -> dict[str, Any]:
    """`time` from the first sample, and each sensor's axes, as lists with None in each long gap.

    Where there are more samples than points, each run of them gives its least and its greatest,
    so that no peak is lost.
    """
    time = recording.time - recording.time[0]
    first, last = np.searchsorted(time, [start, end]) + np.array([-1, 1])
    first, last = np.clip(first, 0, len(time) - 1), min(max(last, first + 1, 1), len(time))
    breaks = recording.breaks()
    breaks = breaks[(breaks > first) & (breaks < last)][:points]
    step = max(1, int(np.ceil(2 * (last - first) / points)))
    edges = np.union1d(np.arange(first, last, step), breaks).astype(int)
    ends = np.append(edges[1:], last) - 1
    gaps = 2 * edges.searchsorted(breaks)

    def listed(lows: np.ndarray, highs: np.ndarray, in_gaps: Any) -> list[float | None]:
        values = np.insert(np.column_stack([lows, highs]).ravel().astype(float), gaps, in_gaps)
        return [None if each != each else each for each in values.round(4).tolist()]

    def axes(values: np.ndarray | None) -> list[list[float | None]]:
        parts = () if values is None else values[:last].T
        extremes = ((np.minimum.reduceat(p, edges), np.maximum.reduceat(p, edges)) for p in parts)
        return [listed(lows, highs, np.nan) for lows, highs in extremes]

    return {
        "time": listed(time[edges], time[ends], (time[breaks - 1] + time[breaks]) / 2),
        "accel": axes(recording.accel),
        "gyro": axes(recording.gyro),
    }
