"""Gaussians without covariances."""

from typing import Any

import numpy as np
from sklearn.naive_bayes import GaussianNB

from anywear.classifiers.catalogue import qda
from anywear.classifiers.packed import Fitted
from anywear.classifiers.sample import Sample

SUMMARY = "Gaussian naive Bayes"
ON_BOARD = "8-bit weights"


def published(class_count: int) -> Any:
    return GaussianNB()


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    return qda.fit(sample, room, rng, is_full=False)
