"""Bayesian decision making that still works where a class has fewer rows than features."""

from typing import Self

import numpy as np
from scipy.linalg import cho_factor, cho_solve, solve_triangular
from scipy.special import softmax
from sklearn.base import BaseEstimator, ClassifierMixin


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


class LinearDiscriminant(ClassifierMixin, BaseEstimator):
    """One covariance for all classes, with a share of each variance added to it.

    scikit-learn's shrunk discriminant forms a covariance a class and solves by SVD, which takes
    minutes for the thousands of features of several units.
    """

    def __init__(self, shrinkage: float = 0.1) -> None:
        self.shrinkage = shrinkage

    def fit(self, features: np.ndarray, classes: np.ndarray) -> Self:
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

    def predict_proba(self, features: np.ndarray) -> np.ndarray:
        return softmax((features @ self.coef_.T + self.intercept_).astype(float), axis=1)

    def predict(self, features: np.ndarray) -> np.ndarray:
        return self.classes_[self.predict_proba(features).argmax(axis=1)]
