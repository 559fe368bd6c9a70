"""Fits each kind of classifier within a number of bytes."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

from anywear.classifiers.export import pack
from anywear.classifiers.export.dense import dense_size
from anywear.classifiers.packed import Packed
from anywear.classifiers.sample import Sample
from anywear.research.methods.classifiers import deployable_classifier
from anywear.training.network import fit_network

Fitted = tuple[Any, Packed]

# Tried unless the user names one, each with the recall by which it must beat the network. The
# inner fold is small, and a narrow win there is usually luck.
CANDIDATES = {"mlp": 0.0, "lda": 0.015, "forest": 0.03}
MIN_WIDTH = 8

_MAX_WIDTH = 256
_LARGEST_SCORE = 200
_MAX_ROWS = 40_000
_FOREST_ROWS = 12_000
_BYTES_PER_LEAF = 12  # with its split, at a typical number of votes


def fit_classifier(name: str, sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    if name in _OWN:
        return _OWN[name](sample, room, rng)
    sample = sample.drawn(_MAX_ROWS, rng)
    return deployable_classifier(name).fit(sample.inputs, sample.classes, room)


def widest_network(feature_count: int, class_count: int, room: int) -> int:
    def size(width: int) -> int:
        return dense_size([feature_count, width, class_count])

    return (room - size(0)) // (size(1) - size(0))


def _network(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    fitting = widest_network(sample.scaled.shape[1], sample.class_count, room)
    useful = 30 + 10 * (int(sample.groups.max()) + 1)
    network = fit_network(sample, max(1, min(fitting, useful, _MAX_WIDTH)), rng)
    return network, pack(network)


def _discriminant(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    sample = sample.drawn(_MAX_ROWS, rng)
    priors = np.full(sample.class_count, 1 / sample.class_count)
    estimator = LinearDiscriminantAnalysis(solver="lsqr", shrinkage=0.05, priors=priors)
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # a class of one row
        estimator.fit(sample.inputs.astype(float), sample.classes)
    # Well-parted classes score in the thousands, where the board's scores would clip and tie.
    excess = max(1, np.abs(estimator.decision_function(sample.inputs)).max() / _LARGEST_SCORE)
    estimator.coef_, estimator.intercept_ = estimator.coef_ / excess, estimator.intercept_ / excess
    return estimator, pack(estimator)


def _logistic(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    sample = sample.drawn(_MAX_ROWS, rng)
    estimator = LogisticRegression(C=200 / len(sample), class_weight="balanced", max_iter=150)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        estimator.fit(sample.inputs, sample.classes)
    return estimator, pack(estimator)


def _forest(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    """Trees of a size that suits the number of classes, and as many of them as fit."""
    sample = sample.drawn(_FOREST_ROWS, rng)
    leaves = max(2, min(8 * (int(sample.groups.max()) + 1), room // (6 * _BYTES_PER_LEAF)))
    forest = RandomForestClassifier(
        int(np.clip(room // (leaves * _BYTES_PER_LEAF), 1, 40)),
        max_leaf_nodes=leaves,
        min_samples_leaf=2,
        max_samples=0.5,
        random_state=int(rng.integers(1 << 31)),
    ).fit(sample.inputs, sample.classes)
    packed = pack(forest)
    while packed.size > room and forest.n_estimators > 1:
        forest.n_estimators = max(1, forest.n_estimators * room // packed.size)
        del forest.estimators_[forest.n_estimators :]
        packed = pack(forest)
    return forest, packed


_OWN: dict[str, Callable[[Sample, int, np.random.Generator], Fitted]] = {
    "mlp": _network,
    "lda": _discriminant,
    "logistic": _logistic,
    "forest": _forest,
}
