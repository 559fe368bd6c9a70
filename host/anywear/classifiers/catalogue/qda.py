"""A Gaussian for each class, for `anywear_core.classifiers.gaussian`."""

from array import array
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from scipy.linalg import solve_triangular
from scipy.special import softmax
from sklearn.base import BaseEstimator, ClassifierMixin

from anywear.classifiers.packed import FEATURE_ONE, Fitted, Packed
from anywear.classifiers.points import to_bytes
from anywear.classifiers.sample import MANY_ROWS, Sample

SUMMARY = "Bayesian decision making (quadratic)"
ON_BOARD = "the leading features"
MODULE = "classifiers.gaussian"

_MAX_BIAS = 1 << 24
_INSTRUCTIONS_PER_WEIGHT = 47
_INSTRUCTIONS_PER_ROW = 650
_VARIANCE_FLOOR = 0.02  # keeps the whitening within 8 bits


def published(class_count: int) -> Any:
    return GaussianClassifier()


def fit(sample: Sample, room: int, rng: np.random.Generator, is_full: bool = True) -> Fitted:
    sample, count = sample.drawn(MANY_ROWS, rng), sample.scaled.shape[1]
    while count > 1 and size(sample.class_count, count, is_full) > room:
        count -= 1  # the most useful come first
    model = GaussianClassifier(0.3, _VARIANCE_FLOOR, is_full, count)
    model.fit(sample.inputs, sample.classes)
    return model, pack(model.means_, model.covariances_, model.priors_, is_full)


def size(class_count: int, feature_count: int, is_full: bool) -> int:
    return 16 + class_count * (4 + _class_bytes(feature_count, is_full))


def pack(means: np.ndarray, covariances: np.ndarray, priors: np.ndarray, is_full: bool) -> Packed:
    class_count, feature_count = means.shape
    biases, content = [], bytearray()
    for mean, covariance, prior in zip(to_bytes(means), covariances, priors, strict=True):
        whitening = np.linalg.inv(np.linalg.cholesky(covariance))
        divisors = (127 // np.abs(whitening).max(axis=1)).clip(1, 255)
        whole = np.rint(whitening * divisors[:, None]).clip(-127, 127)
        scales = np.maximum(whole.diagonal(), 0.5) / divisors
        biases.append(round(FEATURE_ONE * (np.log(prior) + np.log(scales).sum())))
        for index, row in enumerate((whole + 128).astype(np.uint8)):
            content += bytes([mean[index], int(divisors[index])])
            content += row[0 if is_full else index : index + 1].tobytes()
    layout = array("i", [feature_count, class_count, feature_count, is_full, *biases])
    return Packed(MODULE, layout, bytes(content), class_count)


def check(layout: Sequence[int], weights: bytes, features: int, classes: int) -> None:
    if len(layout) != 4 + classes or layout[1] != classes or layout[3] not in (0, 1):
        raise ValueError("the Gaussians do not fit the labels")
    count, is_full = layout[2], bool(layout[3])
    if not 0 < count == layout[0] <= features or max(map(abs, layout)) > _MAX_BIAS:
        raise ValueError("the Gaussians do not fit the features")
    each = _class_bytes(count, is_full)
    divisors = [_class_bytes(index, is_full) + 1 for index in range(count)]
    if len(weights) != classes * each or not all(all(weights[at::each]) for at in divisors):
        raise ValueError("the Gaussians' weights are wrong")


def instructions(layout: Sequence[int], weights: bytes) -> int:
    return len(weights) * _INSTRUCTIONS_PER_WEIGHT + layout[1] * layout[2] * _INSTRUCTIONS_PER_ROW


def _class_bytes(feature_count: int, is_full: bool) -> int:
    return 3 * feature_count + is_full * feature_count * (feature_count - 1) // 2


class GaussianClassifier(ClassifierMixin, BaseEstimator):
    """A Gaussian for each class, over the first `feature_count` features.

    scikit-learn's quadratic discriminant refuses a small class, and cannot borrow the pooled
    covariance. `pooling` is the share borrowed; `floor` is added to every variance.
    """

    def __init__(
        self,
        pooling: float = 0.0,
        floor: float = 1e-6,
        is_full: bool = True,
        feature_count: int | None = None,
    ) -> None:
        self.pooling = pooling
        self.floor = floor
        self.is_full = is_full
        self.feature_count = feature_count

    def fit(self, features: np.ndarray, classes: np.ndarray) -> Self:
        self.n_features_in_ = features.shape[1]
        self.classes_, counts = np.unique(classes, return_counts=True)
        groups = [features[classes == label, : self.feature_count] for label in self.classes_]
        self.priors_ = counts / counts.sum()
        self.means_ = np.array([group.mean(axis=0, dtype=float) for group in groups])
        own = np.array([np.atleast_2d(np.cov(group.T, bias=True)) for group in groups])
        width = self.means_.shape[1]
        shares = np.where(counts > 2 * width, self.pooling, max(self.pooling, 0.5))[:, None, None]
        covariances = (1 - shares) * own + shares * np.average(own, axis=0, weights=counts)
        if not self.is_full:
            covariances *= np.eye(width)
        self.covariances_ = covariances + self.floor * np.eye(width)
        return self

    def predict_proba(self, features: np.ndarray) -> np.ndarray:
        scores = np.tile(np.log(self.priors_), (len(features), 1))
        for score, mean, covariance in zip(scores.T, self.means_, self.covariances_, strict=True):
            root = np.linalg.cholesky(covariance)
            white = solve_triangular(root, (features[:, : self.feature_count] - mean).T, lower=True)
            score -= (white**2).sum(axis=0) / 2 + np.log(root.diagonal()).sum()
        return softmax(scores, axis=1)

    def predict(self, features: np.ndarray) -> np.ndarray:
        return self.classes_[self.predict_proba(features).argmax(axis=1)]
