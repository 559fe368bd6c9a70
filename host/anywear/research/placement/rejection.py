"""Wu's cascade: each window rejects the segments whose Wahba residual is far above the least."""

from collections.abc import Iterator, Sequence

import numpy as np

from anywear.research.placement import wahba
from anywear.research.placement.location import Location, moving_seconds
from anywear.research.placement.matching import Match, is_mirrored
from anywear.research.placement.motion import RATE_HZ, unit
from anywear.research.placement.skeleton import SEGMENTS

_WINDOW, _HOP = round(1.5 * RATE_HZ), RATE_HZ
_RATIO = 4.5
_LEAST_RESIDUAL = 1e-6  # of rounding; without it, two still segments differ by any ratio


def cascade(matches: Sequence[Match]) -> Location:
    remaining, survived = np.ones(len(SEGMENTS), bool), np.zeros(len(SEGMENTS))
    mirrored = bool(matches) and is_mirrored(matches)
    for residuals in (each for found in matches for each in _residuals(found, mirrored)):
        if np.isnan(residuals[remaining]).any():
            continue
        remaining &= residuals < _RATIO * residuals[remaining].min()
        survived += remaining
        if remaining.sum() == 1:
            break
    candidates = tuple(SEGMENTS[index] for index in np.flatnonzero(remaining))
    scores = {SEGMENTS[i]: float(survived[i]) for i in np.argsort(-survived, kind="stable")}
    if len(candidates) == 1:
        return Location(candidates[0], candidates, scores, moving_seconds(matches))
    doubt = "No window with every joint in view told them apart. Move the sensor's limb alone."
    return Location(None, candidates, scores, moving_seconds(matches), doubt)


def _residuals(found: Match, mirrored: bool) -> Iterator[np.ndarray]:
    """Each window's mean residual for each segment, NaN if it was lost: Wu's (5.1) and (5.10)."""
    felt, seen = found.felt, found.seen
    lag = found.lags[int(mirrored), np.nansum(found.evidence[int(mirrored)], axis=1).argmax()]
    end = min(len(felt.accel), seen.tracked.shape[1] - lag)
    for first in range(max(0, -lag), end - _WINDOW + 1, _HOP):
        rows = np.arange(first, first + _WINDOW)
        weights = wahba.gravity_weights(felt.accel[rows])
        if felt.present[rows].all() and weights.any():
            directions, gravity = seen.direction[:, rows + lag], unit(felt.accel[rows])
            agreement = wahba.best_agreement(wahba.profile(directions, gravity, weights))
            residuals = np.maximum(1 - agreement / weights.sum(), _LEAST_RESIDUAL)
            yield np.where(seen.tracked[:, rows + lag].all(axis=1), residuals, np.nan)
