"""Lengthens a recording: with rest around a trial shorter than a window, or with another."""

from dataclasses import replace
from typing import Any

import numpy as np

from anywear.chain.frames import DELAY_FRAMES, FRAME_SECONDS
from anywear.recordings.recording import Recording
from anywear_core.units import GRAVITY_MS2

MIN_PADDED_SECONDS = 0.6

_EDGE_SECONDS = 0.1


def padded(stretch: Recording, frame_count: int, share_before: float = 0.5) -> Recording:
    """The stretch with rest before and after, in its first and last pose, to fill the frames."""
    rate = stretch.rate
    missing = max(0, int(np.ceil(frame_count * FRAME_SECONDS * rate)) + 2 - len(stretch))
    before = round(max(0, missing - DELAY_FRAMES * FRAME_SECONDS * rate) * share_before)
    widths = (before, missing - before)

    def held(values: np.ndarray) -> np.ndarray:
        return np.repeat(values, [1 + before, *[1] * (len(values) - 2), 1 + widths[1]], axis=0)

    edge = max(1, round(_EDGE_SECONDS * rate))
    poses = np.array([stretch.accel[:edge].mean(axis=0), stretch.accel[-edge:].mean(axis=0)])
    rests = GRAVITY_MS2 * poses / (np.linalg.norm(poses, axis=1, keepdims=True) + 1e-9)
    first, last = (np.tile(rest, (width, 1)) for rest, width in zip(rests, widths, strict=True))
    return replace(
        stretch,
        time=stretch.time[0] + np.arange(-before, len(stretch) + widths[1]) / rate,
        accel=np.vstack([first, stretch.accel, last]),
        gyro=None if stretch.gyro is None else np.pad(stretch.gyro, (widths, (0, 0))),
        mag=None if stretch.mag is None else held(stretch.mag),
        labels=None if stretch.labels is None else held(stretch.labels),
        emg=None,
    )


def joined(earlier: Recording, later: Recording) -> Recording:
    """Without labels, and with the later one's sensors."""
    columns: dict[str, Any] = {
        name: np.concatenate([getattr(earlier, name), values])
        for name in ("time", "accel", "gyro", "mag")
        if (values := getattr(later, name)) is not None
    }
    return replace(later, labels=None, emg=None, **columns)
