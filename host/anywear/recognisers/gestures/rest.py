"""Adds the stillness that a recording lacks when it starts or ends with a gesture."""

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.recordings.recording import Recording
from anywear_core.units import GRAVITY_MS2

_LEAD_SECONDS = 0.32
_TAIL_SECONDS = 0.6  # lets the resampler and a gesture's last points run out
_EDGE_SECONDS = 0.1
_POSE_SECONDS = 3.0


def with_rest_after(stretch: Recording) -> Recording:
    pose = stretch.accel[-max(round(_EDGE_SECONDS * stretch.rate), 1) :].mean(axis=0)
    return _with_rest(stretch, pose, 0, _TAIL_SECONDS)


def with_rest_before(stretch: Recording, starts_calm: bool) -> Recording:
    """Shows the estimator which way is up, as a board would have known from the time before."""
    pose = stretch.accel[0] if starts_calm else _mean_force(stretch)
    return _with_rest(stretch, pose, _LEAD_SECONDS, 0)


def _mean_force(stretch: Recording) -> np.ndarray:
    """In the axes of the first sample. A limb's own acceleration averages out of it."""
    assert stretch.gyro is not None
    count = max(round(_POSE_SECONDS * stretch.rate), 2)
    turns = [np.eye(3)]
    for turn in Rotation.from_rotvec(stretch.gyro[1:count] / stretch.rate).as_matrix():
        turns.append(turns[-1] @ turn)
    return np.einsum("nij,nj->i", turns, stretch.accel[:count]) / len(turns)


def _with_rest(stretch: Recording, pose: np.ndarray, before: float, after: float) -> Recording:
    count = len(stretch)
    period = (stretch.time[-1] - stretch.time[0]) / (count - 1)
    lead, tail = (int(np.ceil(seconds / period - 1e-6)) for seconds in (before, after))
    rest = GRAVITY_MS2 * pose / (np.linalg.norm(pose) + 1e-9)
    widths = (lead, tail), (0, 0)
    return Recording(
        time=stretch.time[0] + np.arange(-lead, count + tail) * period,
        accel=np.vstack([np.tile(rest, (lead, 1)), stretch.accel, np.tile(rest, (tail, 1))]),
        gyro=None if stretch.gyro is None else np.pad(stretch.gyro, widths),
        mag=None if stretch.mag is None else np.pad(stretch.mag, widths, mode="edge"),
    )
