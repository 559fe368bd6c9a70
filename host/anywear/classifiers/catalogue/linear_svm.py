"""A linear support vector machine."""

from typing import Any

import numpy as np
from sklearn.svm import LinearSVC

from anywear.classifiers.export import pack
from anywear.classifiers.packed import Fitted
from anywear.classifiers.sample import SOME_ROWS, Sample

SUMMARY = "Linear support vector machine"
ON_BOARD = "8-bit weights"


def published(class_count: int) -> Any:
    return LinearSVC(C=1, random_state=0)


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    sample = sample.drawn(SOME_ROWS, rng)
    estimator = LinearSVC(C=0.05, tol=0.01, random_state=0)
    return estimator.fit(sample.inputs, sample.classes), pack(estimator)
