"""Calibrates the confidence, and finds the bounds of familiar motion, on held-out rows."""

import warnings

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import log_softmax
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning

from anywear.activity.checks import MAX_SHARPNESS
from anywear.activity.classifier import strangeness
from anywear.export import FEATURE_ONE
from anywear.training.sample import Sample

NATURAL_SHARPNESS = 369  # Q8 of log₂ e: scores taken as log-probabilities
LIMITS = (900, 1300)  # of strangeness, in Q8 squared radii; a wider one lets nearly all through

_DOUBT = 0.004  # a faultless validation is no proof: it keeps the confidence finite
_FAMILIAR_SHARE = 0.998  # of a stranger's windows
_ROWS_PER_GROUP = 400
_LEAST_RADIUS = 10  # of 32 to a deviation: a tight cluster must still admit another day's data


def fit_sharpness(scores: np.ndarray, held_out: Sample) -> int:
    """Temperature scaling: the Q8 factor under which the true classes are likeliest."""
    targets = np.full(scores.shape, _DOUBT / scores.shape[1])
    targets[np.arange(len(scores)), held_out.classes] += 1 - _DOUBT
    # The board's probabilities stop at 2⁻¹⁵, so a far-off class cannot dominate the loss.
    floor = -15 * np.log(2)

    def loss(log_factor: float) -> float:
        logs = log_softmax(scores / FEATURE_ONE * np.exp(log_factor), axis=1).clip(floor)
        return -float(held_out.weights @ (targets * logs).sum(axis=1))

    best = minimize_scalar(loss, bounds=(-4, 1.5), method="bounded", options={"xatol": 0.02})
    return int(np.clip(NATURAL_SHARPNESS * np.exp(best.x), 1, MAX_SHARPNESS))


def fit_prototypes(sample: Sample, compared: int, each: int, rng: np.random.Generator) -> bytes:
    """`each` cluster centres a class, over the first `compared` features, with their radii."""
    sample = sample.drawn(_ROWS_PER_GROUP * (int(sample.groups.max()) + 1), rng)
    table = b""
    for label in range(sample.class_count):
        points = (sample.scaled[sample.classes == label, :compared] >> 2).astype(np.float32)
        clusters = KMeans(min(each, len(points)), n_init=1, max_iter=20, random_state=0)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            owners = clusters.fit_predict(points)
        squares = ((points - clusters.cluster_centers_[owners]) ** 2).mean(axis=1)
        rows = [
            [max(_LEAST_RADIUS, np.sqrt(squares[owners == owner].mean())), *centre + 128]
            for owner, centre in enumerate(clusters.cluster_centers_)
            if owner in owners
        ]
        table += np.resize(np.rint(rows).clip(0, 255), (each, compared + 1)).astype("u1").tobytes()
    return table


def fit_limit(
    held_out: Sample, predicted: np.ndarray, prototypes: bytes, compared: int, each: int
) -> int:
    """The strangeness that nearly all rightly labelled windows of strangers stay below."""
    right = predicted == held_out.classes
    if not right.any():
        return LIMITS[1]
    found = strangeness(held_out.scaled[right], predicted[right], prototypes, compared, each)
    return int(np.clip(np.quantile(found, _FAMILIAR_SHARE), *LIMITS))
