"""Each classifier fitted within a budget of bytes, and packed for the board, by its name."""

import warnings
from functools import partial
from typing import Any

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.svm import LinearSVC

from anywear.classifiers.export import pack
from anywear.classifiers.packed import Packed
from anywear.research.methods.classifiers import gaussian, neighbours, published, radial
from anywear.research.methods.classifiers.bayes import GaussianClassifier
from anywear.research.methods.classifiers.points import condensed

Fitted = tuple[Any, Packed]

_MAX_ROWS = 12_000  # for the support vector machines, whose time grows faster than the rows
_VARIANCE_FLOOR = 0.02  # keeps the whitening within 8 bits


def lda(features: np.ndarray, classes: np.ndarray, budget_bytes: int) -> Fitted:
    return _dense(LinearDiscriminantAnalysis(solver="lsqr", shrinkage=0.05), features, classes)


def linear_svm(features: np.ndarray, classes: np.ndarray, budget_bytes: int) -> Fitted:
    return _dense(LinearSVC(C=0.05, tol=0.01, random_state=0), *_thinned(features, classes))


def ann(features: np.ndarray, classes: np.ndarray, budget_bytes: int) -> Fitted:
    network = published.ann(_count(classes))
    network.set_params(activation="relu", learning_rate_init=0.005, alpha=0.05)
    return _dense(network, features, classes)


def tree(features: np.ndarray, classes: np.ndarray, budget_bytes: int) -> Fitted:
    leaves = max(2, budget_bytes // 10)
    while True:
        estimator = published.tree(_count(classes))
        estimator.set_params(max_leaf_nodes=leaves, min_samples_leaf=1 + len(classes) // 5000)
        estimator, packed = _dense(estimator, features, classes)
        if packed.size <= budget_bytes or leaves == 2:
            return estimator, packed
        leaves = max(2, int(0.95 * estimator.get_n_leaves() * budget_bytes / packed.size))


def naive_bayes(features: np.ndarray, classes: np.ndarray, budget_bytes: int) -> Fitted:
    return _gaussians(features, classes, budget_bytes, is_full=False)


def qda(features: np.ndarray, classes: np.ndarray, budget_bytes: int) -> Fitted:
    return _gaussians(features, classes, budget_bytes, is_full=True)


def knn(features: np.ndarray, classes: np.ndarray, budget_bytes: int) -> Fitted:
    room = neighbours.points_within(budget_bytes, features.shape[1])
    points, owners = condensed(features, classes, room)
    # A centre already averages many rows, and a class may have only a few.
    k = min(neighbours.MAX_NEIGHBOURS, 1 + 2 * (int(np.bincount(owners).min()) // 16))
    estimator = KNeighborsClassifier(k, weights=_votes, algorithm="brute").fit(points, owners)
    return estimator, neighbours.pack(points, owners, k)


def svm(features: np.ndarray, classes: np.ndarray, budget_bytes: int) -> Fitted:
    """Lee and Mangasarian's reduced machine: all rows train it, but only a few are its basis."""
    room = radial.points_within(budget_bytes, features.shape[1], _count(classes))
    points, _ = condensed(features, classes, room)
    gamma = radial.storable(0.5 / max(float(features.var(axis=0).sum()), 1e-3))
    basis = FunctionTransformer(partial(_similarities, points=points, gamma=gamma))
    rows, owners = _thinned(features, classes)
    machine = LinearSVC(C=2 / radial.PEAK**2, tol=0.01, intercept_scaling=radial.PEAK, dual=False)
    machine, layer = _dense(machine, basis.fit_transform(rows), owners)
    return make_pipeline(basis, machine), radial.pack(points, gamma, layer)


def _similarities(features: np.ndarray, points: np.ndarray, gamma: float) -> np.ndarray:
    return radial.PEAK * rbf_kernel(features, points, gamma)


def _votes(distances: np.ndarray) -> np.ndarray:
    """Equal, but for a trace by which the nearest neighbour breaks a tie, as on the board."""
    return np.ones_like(distances) + 0.01 * 0.5 ** np.arange(distances.shape[1])


def _gaussians(
    features: np.ndarray, classes: np.ndarray, budget_bytes: int, is_full: bool
) -> Fitted:
    count = features.shape[1]  # the most useful come first
    while count > 1 and gaussian.size(_count(classes), count, is_full) > budget_bytes:
        count -= 1
    model = GaussianClassifier(0.3, _VARIANCE_FLOOR, is_full, count).fit(features, classes)
    return model, gaussian.pack(model.means_, model.covariances_, model.priors_, is_full)


def _dense(estimator: Any, features: np.ndarray, classes: np.ndarray) -> Fitted:
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        estimator.fit(features, classes)
    return estimator, pack(estimator)


def _thinned(features: np.ndarray, classes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """At most about _MAX_ROWS, with a class's share of them, and at least one of each."""
    step = -(-len(classes) // _MAX_ROWS)
    kept = np.concatenate(
        [np.flatnonzero(classes == label)[::step] for label in np.unique(classes)]
    )
    return features[kept], classes[kept]


def _count(classes: np.ndarray) -> int:
    return int(classes.max()) + 1
