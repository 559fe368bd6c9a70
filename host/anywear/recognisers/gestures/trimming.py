"""Finds the one movement in a recording that begins and ends at rest."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from anywear.recordings.recording import Recording

REST_KEPT_SECONDS = 0.5

_SMOOTHING_SECONDS = 0.2
_SHAKE_PER_RADS = 3.0  # m/s² that count as much as 1 rad/s
_LEAST_PEAK = 0.4  # rad/s: a hand that is held still stays below this
_EDGE_SHARE = 0.12  # of the peak, where a movement begins and ends
_EDGE_LIMITS = (0.2, 0.9)  # rad/s: above the tremor, below the slow return from a hard swing
_LONGEST_PAUSE_SECONDS = 0.6
_FIDGET_SHARE = 0.25  # a separate burst with less than this of the main one is no part of it


def trim_rest(recording: Recording) -> Recording | None:
    """The movement with half a second of rest on each side, or None if nothing moved."""
    if len(recording) < 2:
        return None
    found = movement_in(liveliness(recording.accel, recording.gyro, recording.rate), recording.rate)
    if found is None:
        return None
    margin = round(REST_KEPT_SECONDS * recording.rate)
    return recording.rows(slice(max(found.start - margin, 0), found.stop + margin))


def liveliness(accel: np.ndarray, gyro: np.ndarray | None, rate: float) -> np.ndarray:
    """How much the sensor moves at each sample, in rad/s or the like, however it is mounted."""
    width = max(round(_SMOOTHING_SECONDS * rate), 1)
    steady = uniform_filter1d(accel, 3 * width, axis=0, mode="nearest")
    level = np.linalg.norm(accel - steady, axis=1) / _SHAKE_PER_RADS
    if gyro is not None:
        level = level + np.linalg.norm(gyro, axis=1)
    return uniform_filter1d(level, width, mode="nearest")


def movement_in(level: np.ndarray, rate: float) -> slice | None:
    """From the first to the last burst that matters. Pauses between them are kept."""
    if not len(level) or level.max() < _LEAST_PEAK:
        return None
    moving = np.flatnonzero(level > np.clip(_EDGE_SHARE * level.max(), *_EDGE_LIMITS))
    bursts = np.split(moving, np.flatnonzero(np.diff(moving) > _LONGEST_PAUSE_SECONDS * rate) + 1)
    sizes = np.array([level[burst].sum() for burst in bursts])
    first, *_, last = np.flatnonzero(sizes >= _FIDGET_SHARE * sizes.max()).repeat(2)
    return slice(int(bursts[first][0]), int(bursts[last][-1]) + 1)
