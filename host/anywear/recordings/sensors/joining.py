"""Brings sensors with clocks of their own onto one."""

from dataclasses import replace

import numpy as np

from anywear.recordings.reading.streams import Stream
from anywear.recordings.recording import long_gap
from anywear.support.errors import AnywearError

_ROWS_AT_ONCE = 500_000


def covered(time: np.ndarray, other: Stream) -> np.ndarray:
    """Which of these times `other` has samples around. Nothing is made up beyond them."""
    if time is other.time:
        return np.ones(len(time), bool)
    steps = np.diff(other.time)
    step, gap = min(np.median(steps), np.median(np.diff(time))), long_gap(steps)

    def around(some: np.ndarray) -> np.ndarray:
        after = np.clip(np.searchsorted(other.time, some), 1, len(steps))
        before_by, after_by = some - other.time[after - 1], other.time[after] - some
        near = np.minimum(np.abs(before_by), np.abs(after_by)) < 0.99 * step
        return near | ((before_by >= 0) & (after_by >= 0) & (steps[after - 1] <= gap))

    parts = np.array_split(time, 1 + len(time) // _ROWS_AT_ONCE)
    return np.concatenate([around(part) for part in parts])


def rows_of(stream: Stream, keep: np.ndarray) -> Stream:
    if keep.all():
        return stream
    if keep.sum() < 2:
        raise AnywearError(
            "its sensors' times do not overlap, so they are not one recording or not on one "
            "clock. Export them together, or give the accelerometer's file alone."
        )
    labels = None if stream.labels is None else stream.labels[keep]
    return replace(stream, time=stream.time[keep], values=stream.values[keep], labels=labels)


def resampled(stream: Stream, time: np.ndarray) -> np.ndarray:
    if time is stream.time:
        return stream.values
    values = np.empty((len(time), stream.values.shape[1]))
    for axis, column in enumerate(stream.values.T):
        values[:, axis] = np.interp(time, stream.time, column)
    return values


def labels_at(stream: Stream, time: np.ndarray) -> np.ndarray | None:
    if stream.labels is None or time is stream.time:
        return stream.labels
    return stream.labels[np.searchsorted((stream.time[1:] + stream.time[:-1]) / 2, time)]
