"""Finds recordings that hold the same samples, though trimmed, rounded or in another unit.

Peaks of acceleration are landmarks that a copy keeps. Recordings that share one are laid over one
another there, and compared.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.ndimage import maximum_filter1d

from anywear.recordings.recording import Recording

_PEAK_ROWS = 25  # a landmark is the highest of these
_AFTER = np.arange(8)  # the rows that describe it
_BIN = 0.25  # m/s²: far coarser than a file's rounding
_MOST_LANDMARKS = 5_000  # of one recording
_MOST_COMPARED = 5_000  # rows
_LEAST_SHARED = 25  # rows
_MIXERS = np.array([1, 2**10, 2**20, 2**30, 2**40, 2**50])


def overlaps(recordings: Sequence[Recording]) -> Iterator[tuple[int, int, int]]:
    """Pairs of recordings by their places in the list, and the number of samples they share."""
    owners, rows, shapes = _landmarks(recordings)
    keys = np.rint(shapes[:, [0, 3]] / _BIN + 0.013).astype(np.int64).reshape(-1, 6) @ _MIXERS
    order = np.lexsort((owners, keys))
    seen = set()
    for apart in (1, 2, 3):  # a still sensor's landmarks may chance to come between
        one, other = order[:-apart], order[apart:]
        met = (keys[one] == keys[other]) & (owners[one] != owners[other])
        one, other = one[met], other[met]
        alike = _alike(shapes[one], shapes[other], 0.3)
        for a, b in zip(one[alike], other[alike], strict=True):
            pair = int(owners[a]), int(owners[b])
            accels = recordings[pair[0]].accel, recordings[pair[1]].accel
            if pair not in seen and (shared := _shared(*accels, rows[a], rows[b])):
                seen.add(pair)
                yield *pair, shared


def _landmarks(recordings: Sequence[Recording]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    owners, rows, shapes = [np.zeros(0, int)], [np.zeros(0, int)], [np.zeros((0, len(_AFTER), 3))]
    for number, recording in enumerate(recordings):
        accel = recording.accel[: -len(_AFTER)]
        if len(accel) < 2:
            continue
        power = np.einsum("ij,ij->i", accel, accel)
        is_peak = power == maximum_filter1d(power, _PEAK_ROWS)
        is_peak[1:] &= power[1:] > power[:-1]
        peaks = np.flatnonzero(is_peak)
        peaks = peaks[np.argsort(-power[peaks], kind="stable")[:_MOST_LANDMARKS]]
        owners.append(np.full(len(peaks), number))
        rows.append(peaks)
        shapes.append(recording.accel[peaks[:, None] + _AFTER].astype(np.float32))
    return np.concatenate(owners), np.concatenate(rows), np.concatenate(shapes, dtype=np.float32)


def _shared(one: np.ndarray, other: np.ndarray, at: int, other_at: int) -> int:
    before, after = min(at, other_at), min(len(one) - at, len(other) - other_at)
    if before + after < min(_LEAST_SHARED, len(one), len(other)):
        return 0
    rows = np.arange(-before, after, 1 + (before + after) // _MOST_COMPARED)
    return int(before + after) if _alike(one[at + rows], other[other_at + rows], 0.1) else 0


def _alike(one: np.ndarray, other: np.ndarray, share: float) -> np.ndarray:
    """Whether they differ by under a share of one's steps. Two sensors' noise never does."""
    steps = np.abs(np.diff(one, axis=-2)).mean(axis=(-2, -1))
    return np.abs(one - other).mean(axis=(-2, -1)) < share * steps
