"""A linear layer over Gaussian similarities, for `anywear_core.classifiers.radial`."""

import math
from array import array
from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np
from sklearn.linear_model import RidgeClassifier
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.svm import SVC

from anywear.classifiers import export
from anywear.classifiers.export import dense
from anywear.classifiers.packed import FEATURE_ONE, Fitted, Packed
from anywear.classifiers.points import INSTRUCTIONS_PER_BYTE, condensed, to_bytes
from anywear.classifiers.sample import SOME_ROWS, Sample

SUMMARY = "Support vector machine, Gaussian kernel"
ON_BOARD = "a reduced set of points"
MODULE = "classifiers.radial"
PEAK = 16  # a point's similarity to itself; more than 1, so that Q7 keeps its precision

_RATE_ONE = 1 << 16
_MAX_RATE = 1 << 20
_INSTRUCTIONS_PER_POINT = 500
_RIDGE = 0.03  # on similarities of at most 1; less would need weights of more than 8 bits
_SCORE_SCALE = 4  # from targets of ±1 to about the size of log-probabilities
_MOST_POINTS = 260  # ten for each letter of an alphabet; each costs time and flash


def published(class_count: int) -> Any:
    """Yurtman's chapter 3. Its γ suits features in [0, 1]; `compare` adapts it to others."""
    return SVC(C=5, gamma=0.1)


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    """Lee and Mangasarian's reduced machine: all rows train it, but only a few are its basis.

    With few rows a class, least squares beat the hinge.
    """
    sample = sample.drawn(SOME_ROWS, rng)
    width, classes = sample.scaled.shape[1], sample.class_count
    fitting = (room - dense.dense_size([0, classes]) - 8) // (width + classes)
    most = min(fitting, max(_MOST_POINTS, 5 * classes))
    points, _ = condensed(sample.inputs, sample.classes, most)
    gamma = _rate(1 / width) * math.log(2) / _RATE_ONE  # the nearest that the board can hold
    basis = FunctionTransformer(lambda rows: PEAK * rbf_kernel(rows.astype(float), points, gamma))
    machine = RidgeClassifier(_RIDGE * PEAK**2)
    machine.fit(basis.fit_transform(sample.inputs), sample.classes)
    machine.coef_ = np.atleast_2d(machine.coef_) * _SCORE_SCALE
    machine.intercept_ = machine.intercept_ * _SCORE_SCALE
    estimator = make_pipeline(basis, machine)
    # Similarities are all positive, so the rounding of their weights shifts a class's whole score.
    rough, mended = pack(points, gamma, export.pack(machine)), copy(machine)
    scores = rough.scores(sample.scaled).mean(axis=0) / FEATURE_ONE
    on_board = np.diff(scores) if classes == 2 else scores  # two classes share one score
    shift = on_board - estimator.decision_function(sample.inputs).mean(axis=0)
    mended.intercept_ = machine.intercept_ - shift
    return estimator, pack(points, gamma, export.pack(mended))


def pack(points: np.ndarray, gamma: float, layer: Packed) -> Packed:
    layout = array("i", [len(points), *layer.layout[1:], points.shape[1], _rate(gamma)])
    return Packed(MODULE, layout, layer.weights + to_bytes(points).tobytes(), layer.class_count)


def check(layout: Sequence[int], weights: bytes, features: int, classes: int) -> None:
    if len(layout) != 6 + 2 * classes or layout[1] != 1 or not 0 < layout[-1] <= _MAX_RATE:
        raise ValueError("the kernel machine does not fit the labels")
    points = layout[2]
    if (
        layout[0] != points
        or layout[-2] != features
        or len(weights) != points * (features + classes)
    ):
        raise ValueError("the kernel machine does not fit the features")
    dense.check([0, *layout[1:-2]], weights[: points * classes], points, classes)


def instructions(layout: Sequence[int], weights: bytes) -> int:
    each = layout[-2] * INSTRUCTIONS_PER_BYTE + _INSTRUCTIONS_PER_POINT
    return layout[2] * each + dense.instructions(layout, weights)


def _rate(gamma: float) -> int:
    return min(max(round(gamma / math.log(2) * _RATE_ONE), 1), _MAX_RATE)
