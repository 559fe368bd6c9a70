"""Fits the classifiers that an arrangement of units needs, with their scaling and reduction."""

import warnings
from typing import Any

import numpy as np
from scipy.special import softmax
from sklearn.dummy import DummyClassifier
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import MinMaxScaler

from anywear.classifiers import find_classifier
from anywear.recognisers.units.arrangements import Arrangement
from anywear.research.comparison.cell import Cell
from anywear.research.comparison.study import Table
from anywear.research.methods.reduction import StandardScores, reducer


class Trainer:
    """Scales and reduces the training rows once, for any number of classifiers."""

    def __init__(self, table: Table, cell: Cell, label_count: int) -> None:
        self.arrangement = Arrangement(cell.units, label_count, len(cell.positions))
        self._is_unit_range = cell.features == "yurtman"
        self._lessons = {}
        for role, rows, classes in self.arrangement.lessons(
            table.features, table.classes, table.places
        ):
            scaler = MinMaxScaler(clip=True) if self._is_unit_range else StandardScores()
            reduction = cell.reduction if len(np.unique(classes)) > 1 else "none"
            steps = make_pipeline(scaler, reducer(reduction, rows.shape))
            with warnings.catch_warnings(action="ignore"):  # of constant features and rare classes
                self._lessons[role] = steps, steps.fit_transform(rows, classes), classes

    def fit(self, classifier: str) -> "Fitted":
        heads = {}
        for role, (steps, rows, classes) in self._lessons.items():
            count = len(np.unique(classes))
            estimator = (
                find_classifier(classifier).published(count) if count > 1 else DummyClassifier()
            )
            if classifier == "svm" and count > 1 and not self._is_unit_range:
                estimator.set_params(gamma="scale")
            if classifier == "knn" and count > 1:
                estimator.set_params(n_neighbors=min(estimator.n_neighbors, len(rows)))
            with warnings.catch_warnings(action="ignore"):  # of convergence, and small batches
                heads[role] = steps, estimator.fit(rows, classes)
        return Fitted(self.arrangement, heads)


class Fitted:
    def __init__(self, arrangement: Arrangement, heads: dict[str, tuple[Pipeline, Any]]) -> None:
        self.arrangement = arrangement
        self.heads = heads

    def decide(self, features: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
        return self.arrangement.decide(self._ask, features)

    def _ask(self, role: str, rows: np.ndarray) -> np.ndarray:
        """A class that training lacked gets no probability."""
        steps, estimator = self.heads[role]
        rows = steps[0].transform(rows)
        rows = rows if steps[1] == "passthrough" else steps[1].transform(rows)
        found = np.zeros((len(rows), self.arrangement.roles[role]))
        if hasattr(estimator, "predict_proba"):
            found[:, estimator.classes_] = estimator.predict_proba(rows)
        else:
            scores = estimator.decision_function(rows)
            scores = np.column_stack([-scores, scores]) if scores.ndim == 1 else scores
            found[:, estimator.classes_] = softmax(scores, axis=1)
        return found
