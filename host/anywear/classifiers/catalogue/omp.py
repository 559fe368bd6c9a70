"""Sparse representation by orthogonal matching pursuit. It needs every training row."""

from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.preprocessing import normalize

SUMMARY = "Orthogonal matching pursuit"
_ROWS_AT_ONCE = 256
_MAX_ATOMS = 64


def published(class_count: int) -> Any:
    return MatchingPursuitClassifier()


class MatchingPursuitClassifier(ClassifierMixin, BaseEstimator):
    """Writes a row as a sum of a few training rows; the class whose share fits best wins.

    scikit-learn's `orthogonal_mp` takes one row at a time and is ten times slower here.
    """

    def __init__(self, tolerance: float = 1e-3) -> None:
        self.tolerance = tolerance

    def fit(self, features: np.ndarray, classes: np.ndarray) -> Self:
        self.atoms_ = normalize(features).astype(np.float32)
        self.classes_, self.owners_ = np.unique(classes, return_inverse=True)
        return self

    def decision_function(self, features: np.ndarray) -> np.ndarray:
        """(row, class): minus the length of what that class leaves unexplained."""
        scores = []
        for first in range(0, len(features), _ROWS_AT_ONCE):
            rows = features[first : first + _ROWS_AT_ONCE].astype(float)
            chosen, weights = self.represent(rows)
            owned = self.owners_[chosen][:, None, :] == np.arange(len(self.classes_))[:, None]
            parts = (owned * weights[:, None, :]) @ self.atoms_[chosen]
            scores.append(-np.linalg.norm(rows[:, None, :] - parts, axis=2))
        return np.vstack(scores)

    def predict(self, features: np.ndarray) -> np.ndarray:
        return self.classes_[self.decision_function(features).argmax(axis=1)]

    def represent(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each row's training rows and their weights, which are 0 once the tolerance is met."""
        steps = min(*self.atoms_.shape, _MAX_ATOMS)
        chosen = np.zeros((len(rows), steps), int)
        basis = np.zeros((len(rows), steps, rows.shape[1]))  # Gram-Schmidt of the chosen atoms
        triangle = np.tile(np.eye(steps), (len(rows), 1, 1))
        residuals = rows.copy()
        for step in range(steps):
            chosen[:, step] = np.abs(residuals.astype(np.float32) @ self.atoms_.T).argmax(axis=1)
            atoms = self.atoms_[chosen[:, step]]
            overlaps = np.einsum("rsf,rf->rs", basis, atoms)
            fresh = atoms - np.einsum("rs,rsf->rf", overlaps, basis)
            overlaps[:, step] = np.linalg.norm(fresh, axis=1)
            going = (np.linalg.norm(residuals, axis=1) > self.tolerance) & (
                overlaps[:, step] > 1e-5
            )
            basis[going, step] = fresh[going] / overlaps[going, step, None]
            triangle[going, :, step] = overlaps[going]
            residuals -= basis[:, step] * (basis[:, step] * residuals).sum(axis=1, keepdims=True)
        return chosen, np.linalg.solve(triangle, basis @ rows[:, :, None])[:, :, 0]
