"""Calibrates the confidence on held-out rows."""

import numpy as np
from scipy.special import log_softmax

from anywear.classifiers.packed import FEATURE_ONE, MAX_SHARPNESS
from anywear.classifiers.sample import Sample

NATURAL_SHARPNESS = 369  # Q8 of log₂ e: scores taken as log-probabilities

_DOUBT = 0.004  # a faultless validation is no proof: it keeps the confidence finite


def fit_sharpness(scores: np.ndarray, held_out: Sample) -> int:
    """Temperature scaling: the Q8 factor under which the true classes are likeliest."""
    targets = np.full(scores.shape, _DOUBT / scores.shape[1])
    targets[np.arange(len(scores)), held_out.classes] += 1 - _DOUBT
    # The board's probabilities stop at 2⁻¹⁵, so a far-off class cannot dominate the loss.
    floor = -15 * np.log(2)

    def loss(sharpness: float) -> float:
        logs = log_softmax(scores / FEATURE_ONE * sharpness / NATURAL_SHARPNESS, axis=1).clip(floor)
        return -float(held_out.weights @ (targets * logs).sum(axis=1))

    return round(min(np.geomspace(6, MAX_SHARPNESS, 70), key=loss))  # it may have several minima
