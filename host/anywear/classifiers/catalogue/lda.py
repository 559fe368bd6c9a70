"""The linear discriminant."""

from typing import Any, Self

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.special import softmax
from sklearn.base import BaseEstimator, ClassifierMixin

from anywear.classifiers.export import pack
from anywear.classifiers.packed import Fitted
from anywear.classifiers.sample import MANY_ROWS, Sample

SUMMARY = "Linear discriminant"
ON_BOARD = "8-bit weights"
_LARGEST_SCORE = 200


def published(class_count: int) -> Any:
    return LinearDiscriminant()


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    sample = sample.drawn(MANY_ROWS, rng)
    estimator = LinearDiscriminant().fit(sample.inputs.astype(float), sample.classes)
    # Only differences count. About the median, classes that are alike keep small, fine weights.
    estimator.coef_ -= np.median(estimator.coef_, axis=0)
    estimator.intercept_ -= np.median(estimator.intercept_)
    # Well-parted classes score in the thousands, where the board's scores would clip and tie.
    excess = max(1, np.abs(estimator.decision_function(sample.inputs)).max() / _LARGEST_SCORE)
    estimator.coef_, estimator.intercept_ = estimator.coef_ / excess, estimator.intercept_ / excess
    return estimator, pack(estimator)


class LinearDiscriminant(ClassifierMixin, BaseEstimator):
    """One covariance for all classes, with a share of each variance added to it.

    scikit-learn's shrunk discriminant forms a covariance a class and solves by SVD, which takes
    minutes for the thousands of features of several units.
    """

    def __init__(self, shrinkage: float = 0.1) -> None:
        self.shrinkage = shrinkage

    def fit(self, features: np.ndarray, classes: np.ndarray) -> Self:
        self.n_features_in_ = features.shape[1]
        self.classes_, index = np.unique(classes, return_inverse=True)
        means = np.array([features[classes == label].mean(axis=0) for label in self.classes_])
        deviations = features - means[index]
        covariance = deviations.T @ deviations / len(features)
        floor = 1e-3 * features.var(axis=0).mean() + 1e-12
        covariance[np.diag_indices_from(covariance)] += (
            self.shrinkage * covariance.diagonal() + floor
        )
        self.coef_ = cho_solve(cho_factor(covariance, overwrite_a=True), means.T).T
        self.intercept_ = -(means * self.coef_).sum(axis=1) / 2
        return self

    def decision_function(self, features: np.ndarray) -> np.ndarray:
        return (features @ self.coef_.T + self.intercept_).astype(float)

    def predict_proba(self, features: np.ndarray) -> np.ndarray:
        return softmax(self.decision_function(features), axis=1)

    def predict(self, features: np.ndarray) -> np.ndarray:
        return self.classes_[self.predict_proba(features).argmax(axis=1)]
