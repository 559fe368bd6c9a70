"""Scaling and reduction of features, as scikit-learn steps."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.decomposition import PCA
from sklearn.ensemble import RandomForestClassifier
from sklearn.feature_selection import SelectFromModel, SequentialFeatureSelector

from anywear.classifiers.packed import FEATURE_ONE
from anywear.classifiers.selection import select_features
from anywear.classifiers.standard_scores import StandardScores
from anywear.research.methods.parts import REDUCTIONS
from anywear.support.errors import AnywearError
from anywear.support.names import listed

_MAX_COUNT = 1000
_SENSORS = {"a": "accelerometer", "p": "accelerometer", "g": "gyroscope", "m": "magnetometer"}


def parse_reduction(text: str) -> tuple[str, int]:
    """ "pca:50" as the name and the number of features to keep."""
    given, _, count = text.partition(":")
    name = listed(REDUCTIONS, given, "reduction")
    if count and not (count.isdecimal() and len(count) < 9 and 0 < int(count) <= _MAX_COUNT):
        raise AnywearError(
            f"A reduction keeps 1 to {_MAX_COUNT} features, as in pca:30; not {text}."
        )
    return name, int(count or (30 if name == "pca" else 20))


def reducer(text: str, shape: tuple[int, ...]) -> Any:
    """The step for (row, feature) data of this shape. It keeps all where there are few enough."""
    name, count = parse_reduction(text)
    if name == "none" or count >= shape[1]:
        return "passthrough"
    if name == "pca":
        solver = "covariance_eigh" if shape[1] < 500 else "randomized"
        return PCA(min(count, shape[0]), svd_solver=solver, random_state=0)
    if name == "forward":
        return ForwardSelection(count)
    if name == "importance":
        return SelectFromModel(_forest(100), threshold=-np.inf, max_features=count)
    return SequentialFeatureSelector(
        _forest(10), n_features_to_select=count, scoring="f1_macro", cv=2
    )


class ForwardSelection(TransformerMixin, BaseEstimator):
    """Training's own selection, with every feature at the same cost."""

    def __init__(self, count: int = 20) -> None:
        self.count = count

    def fit(self, features: np.ndarray, classes: np.ndarray) -> Self:
        scores = StandardScores().fit_transform(features) * FEATURE_ONE
        costs = np.ones(features.shape[1])
        self.chosen_ = select_features(scores, classes, np.zeros_like(classes), costs, self.count)
        return self

    def transform(self, features: np.ndarray) -> np.ndarray:
        return features[:, self.chosen_]


def importance_by_sensor(
    names: Sequence[str], features: np.ndarray, classes: np.ndarray
) -> dict[str, float]:
    """The mean importance that a forest gives each sensor's features, as a share of the highest."""
    importances = _forest(100).fit(features, classes).feature_importances_
    sensors = np.array([_SENSORS.get(name[0], "orientation") for name in names])
    return {
        str(sensor): float(importances[sensors == sensor].mean() / importances.max())
        for sensor in np.unique(sensors)
    }


def _forest(trees: int) -> RandomForestClassifier:
    return RandomForestClassifier(trees, criterion="entropy", max_depth=20, random_state=0)
