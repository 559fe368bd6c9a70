"""Proposes delays between the sensor and the camera, from signals that no rotation changes.

A lag of k means that the sensor's sample n and the camera's sample n + k are one instant.
"""

import numpy as np
from scipy.signal import fftconvolve, find_peaks

from anywear.research.placement.motion import RATE_HZ, Felt, Seen
from anywear.support.errors import AnywearError

_PEAKS = 3
_NEARBY = np.array([-6, -3, 0, 3, 6])  # samples; the peaks are broad
_LEAST_OVERLAP = 0.4  # of the shorter stream
_NOISE_G = 0.03  # keeps whitening from magnifying an axis that does not move


def likely_lags(felt: Felt, seen: Seen, max_delay: float | None = None) -> np.ndarray:
    """(segment, candidate). With `max_delay`, the two clocks agree to within those seconds."""
    sensed, viewed = len(felt.present), seen.tracked.shape[1]
    lags = np.arange(1 - sensed, viewed)
    if max_delay is None:
        overlap = np.minimum(sensed, viewed - lags) - np.maximum(0, -lags)
        allowed = lags[overlap >= _LEAST_OVERLAP * min(sensed, viewed)]
    else:
        allowed = lags[np.abs(delay_of(lags, felt, seen)) <= max_delay + 0.5 / RATE_HZ]
    if not len(allowed):
        raise AnywearError(
            "The recording and the skeleton cover different times. Leave out --max-delay."
        )
    axes = _whitened(felt.force, felt.present)
    size = _whitened(np.linalg.norm(felt.force, axis=1, keepdims=True), felt.present)
    proposed = []
    for tracked, direction, force in zip(seen.tracked, seen.direction, seen.force, strict=True):
        # The force along the segment is some fixed mix of the sensor's axes: Wu's canonical
        # correlation, with one variable on the camera's side.
        along = _whitened((force * direction).sum(axis=1, keepdims=True), tracked)
        seen_size = _whitened(np.linalg.norm(force, axis=1, keepdims=True), tracked)
        score = (
            np.linalg.norm(_correlated(axes, along), axis=1) + _correlated(size, seen_size)[:, 0]
        )
        score = score[allowed - lags[0]]
        peaks = find_peaks(np.pad(score, 1, constant_values=-np.inf), distance=10)[0] - 1
        best = np.resize(peaks[np.argsort(-score[peaks])[:_PEAKS]], _PEAKS)
        proposed.append((allowed[best, None] + _NEARBY).ravel().clip(allowed[0], allowed[-1]))
    return np.array(proposed)


def delay_of(lag: np.ndarray, felt: Felt, seen: Seen) -> np.ndarray:
    """Seconds by which the skeleton's time stamps are later than the recording's."""
    return seen.start - felt.start + lag / RATE_HZ


def _whitened(values: np.ndarray, known: np.ndarray) -> np.ndarray:
    count = max(known.sum(), 1)
    centred = (values - values[known].sum(axis=0) / count) * known[:, None]
    variances, axes = np.linalg.eigh(centred.T @ centred / count)
    return centred @ (axes / np.sqrt(variances + _NOISE_G**2)) @ axes.T


def _correlated(sensed: np.ndarray, viewed: np.ndarray) -> np.ndarray:
    return fftconvolve(viewed, sensed[::-1], axes=0)
