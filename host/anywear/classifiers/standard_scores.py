"""The floating-point twin of `scaling`, for classifiers that stay on the host."""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin

from anywear.classifiers.packed import SCORE_LIMIT


class StandardScores(TransformerMixin, BaseEstimator):
    """Clipped, so that one wild feature cannot outvote the rest."""

    def fit(self, features: np.ndarray, classes: np.ndarray | None = None) -> Self:
        self.mean_ = features.mean(axis=0, dtype=float).astype(np.float32)
        deviations = (features - self.mean_).std(axis=0, dtype=float)
        self.gain_ = (1 / np.where(deviations > 1e-12, deviations, np.inf)).astype(np.float32)
        return self

    def transform(self, features: np.ndarray) -> np.ndarray:
        return ((features - self.mean_) * self.gain_).clip(-SCORE_LIMIT, SCORE_LIMIT)
