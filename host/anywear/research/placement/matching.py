"""Fits the sensor to each segment in turn, and measures how much of its motion that explains.

Were the sensor on a segment, then in any few seconds one rotation Q would take the gyroscope's
frame to the camera's, and one axis u of the sensor would lie along the segment:

    Q × attitude × u = direction        Q × attitude × acceleration = force

That is Wahba's problem with two pairs of vectors a sample. Without a gyroscope there remains
what no rotation changes: the force along the segment, and its size.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from anywear.research.placement import wahba
from anywear.research.placement.delay import delay_of, likely_lags
from anywear.research.placement.motion import RATE_HZ, UP, Felt, Seen, unit

MIRROR = np.array([-1.0, 1.0, 1.0])
BLOCK_SECONDS = 0.48

_STRIDE = 2  # the signals hold nothing above 5 Hz
_BLOCK = round(BLOCK_SECONDS * RATE_HZ / _STRIDE)
_WINDOW_BLOCKS = 9  # longer, and the gyroscope's drift would show
_ROUNDS = 4
_MIRROR_DOUBT, _OTHER_SIDE_DOUBT = 0.03, 0.3  # of the evidence
_MIRROR_LEAD = 1.0
_NOISE = 0.02  # the squared residual that a camera's errors leave at rest, in g² and rad²


@dataclass(frozen=True, eq=False)
class Match:
    """One pair of streams. The leading axes are (as given or mirrored, segment)."""

    felt: Felt
    seen: Seen
    lags: np.ndarray  # (2, 8) the best for each
    evidence: np.ndarray  # (2, 8, block) seconds × log(residual if still / residual); NaN: unseen
    unrest: np.ndarray  # (block,) the residual of a segment that hangs still, over the noise
    window_starts: np.ndarray  # in blocks

    def delay(self, mirrored: bool, segment: int) -> float:
        return float(delay_of(self.lags[int(mirrored), segment], self.felt, self.seen))


class Fit(NamedTuple):
    axis: np.ndarray  # (..., 3) u
    frame: np.ndarray  # (..., 3, 3) Q
    residuals: np.ndarray  # (..., sample) squared


def match(felt: Felt, seen: Seen, max_delay: float | None = None) -> Match | None:
    """None if the recording is too short to fit anything."""
    lags = likely_lags(felt, seen, max_delay)
    windows = [_evidence(felt, seen, lags, rows) for rows in windows_of(felt)]
    if not windows:
        return None
    evidence, unrest = (np.concatenate(part, axis=-1) for part in zip(*windows, strict=True))
    best = np.nansum(evidence, axis=-1).argmax(axis=-1)
    evidence = np.take_along_axis(evidence, best[..., None, None], axis=2)[:, :, 0]
    evidence[:, ~seen.tracked.any(axis=1)] = np.nan
    starts = np.cumsum([0, *(len(own) for _, own in windows[:-1])])
    return Match(felt, seen, lags[np.arange(len(lags)), best], evidence, unrest, starts)


def is_mirrored(matches: Sequence[Match]) -> bool:
    """Whether the camera's axes are left-handed. They are taken as given unless that is clear."""
    evidence = np.concatenate([each.evidence for each in matches], axis=-1)
    as_given, mirrored = np.nansum(evidence, axis=-1)
    # In a clap, the mirror image of one arm is the other arm.
    doubt = _MIRROR_DOUBT if as_given.argmax() == mirrored.argmax() else _OTHER_SIDE_DOUBT
    return bool(mirrored.max() > (1 + doubt) * abs(as_given.max()) + _MIRROR_LEAD)


def windows_of(felt: Felt) -> list[np.ndarray]:
    """The sensor's rows in windows of whole blocks. None spans a gap, which loses the attitude."""
    windows = []
    rows = np.flatnonzero(felt.present[::_STRIDE]) * _STRIDE
    for run in np.split(rows, np.flatnonzero(np.diff(rows) > _STRIDE) + 1):
        if count := len(run) // _BLOCK:
            blocks = run[: count * _BLOCK].reshape(count, _BLOCK)
            windows += [
                part.ravel() for part in np.array_split(blocks, -(-count // _WINDOW_BLOCKS))
            ]
    return windows


def fit(
    felt: Felt, rows: np.ndarray, direction: np.ndarray, force: np.ndarray, weights: np.ndarray
) -> Fit:
    """The camera's vectors are (..., sample, 3), at the instants of the sensor's `rows`."""
    accel, along = felt.force[rows], (force * direction).sum(axis=-1)
    axis = wahba.best_direction(wahba.profile(accel, accel, weights), (weights * along) @ accel)
    if felt.attitude is None:
        sizes = np.linalg.norm(accel, axis=-1) - np.linalg.norm(force, axis=-1)
        return Fit(axis, np.eye(3), 3 * ((axis @ accel.T - along) ** 2 + sizes**2))
    attitude = felt.attitude[rows]
    steady = np.einsum("nij,nj->ni", attitude, accel)
    of_force = wahba.profile(force, steady, weights)
    of_axes = wahba.profile(direction, attitude.reshape(-1, 9), weights)
    of_axes = of_axes.reshape(*of_axes.shape[:-1], 3, 3)
    for _ in range(_ROUNDS):
        frame = wahba.best_rotation(of_force + np.einsum("...kij,...j->...ki", of_axes, axis))
        axis = unit(np.einsum("...kij,...ki->...j", of_axes, frame))
    pointing = (axis @ attitude.reshape(-1, 3).T).reshape(*axis.shape[:-1], -1, 3)
    errors = (direction @ frame - pointing) ** 2 + (force @ frame - steady) ** 2
    return Fit(axis, frame, errors.sum(axis=-1))


def _evidence(
    felt: Felt, seen: Seen, lags: np.ndarray, rows: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """(2, segment, lag, block) evidence in one window, and each block's unrest."""
    at = rows + lags[..., None]
    in_view = (at >= 0) & (at < seen.tracked.shape[1])
    where = np.arange(len(lags))[:, None, None], np.where(in_view, at, 0)
    tracked, weights = seen.tracked[where] & in_view, wahba.gravity_weights(felt.force[rows])
    hanging = np.broadcast_to(UP, (len(rows), 3))
    still = fit(felt, rows, hanging, hanging, weights).residuals * weights
    sides = np.array([np.ones(3), MIRROR])[:, None, None, None]
    found = fit(
        felt, rows, seen.direction[where] * sides, seen.force[where] * sides, tracked * weights
    )

    def by_block(values: np.ndarray) -> np.ndarray:
        return values.reshape(*values.shape[:-1], -1, _BLOCK).mean(axis=-1)

    share = by_block(tracked)
    noise = _NOISE * share + 1e-9
    ratio = (by_block(still * tracked) + noise) / (
        by_block(found.residuals * weights * tracked) + noise
    )
    # A block outside the camera's time counts for nothing, so a delay gains by covering more.
    is_unseen = by_block(in_view & ~tracked) > 0.5
    evidence = np.where(is_unseen, np.nan, BLOCK_SECONDS * share * np.log(ratio))
    return evidence, by_block(still) / _NOISE
