"""Logistic regression."""

from typing import Any

import numpy as np
from sklearn.linear_model import LogisticRegression

from anywear.classifiers.export import pack
from anywear.classifiers.packed import Fitted
from anywear.classifiers.sample import MANY_ROWS, Sample

SUMMARY = "Logistic regression"
ON_BOARD = "8-bit weights"


def published(class_count: int) -> Any:
    return LogisticRegression(C=0.1, max_iter=100, tol=1e-3)


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    sample = sample.drawn(MANY_ROWS, rng)
    estimator = LogisticRegression(C=200 / len(sample), class_weight="balanced", max_iter=150)
    return estimator.fit(sample.inputs, sample.classes), pack(estimator)
