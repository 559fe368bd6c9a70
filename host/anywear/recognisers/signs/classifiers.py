"""Fits the classifier of a sign model within a budget of bytes."""

import numpy as np
from sklearn.linear_model import RidgeClassifier
from sklearn.metrics.pairwise import rbf_kernel

from anywear.classifiers.export import pack
from anywear.classifiers.packed import Packed
from anywear.classifiers.sample import Sample
from anywear.research.methods.classifiers import deployable_classifier, radial
from anywear.research.methods.classifiers.points import condensed
from anywear.support.errors import AnywearError

WU_CLASSIFIERS = ("svm", "knn", "naive-bayes", "tree")

_RIDGE = 0.03  # on similarities of at most 1; less would need weights of more than 8 bits
_SCORE_SCALE = 4  # from targets of ±1 to about the size of log-probabilities
_MOST_POINTS = 260  # ten for each letter of an alphabet; each costs time and flash


def fit_classifier(name: str, sample: Sample, budget_bytes: int) -> Packed:
    classifier = deployable_classifier(name)
    if classifier.name == "svm":
        return _least_squares_machine(sample, budget_bytes)
    return classifier.fit(sample.inputs, sample.classes, budget_bytes)[1]


def _least_squares_machine(sample: Sample, budget_bytes: int) -> Packed:
    """A Gaussian kernel on a reduced basis. With so few rows a class, squares beat the hinge."""
    inputs, class_count = sample.inputs, sample.class_count
    room = radial.points_within(budget_bytes, inputs.shape[1], class_count)
    if room < class_count:
        raise AnywearError(
            "The budget leaves the svm classifier less than one point for each sign. "
            "Raise --budget, or choose another --classifier."
        )
    points, _ = condensed(inputs, sample.classes, min(room, max(_MOST_POINTS, 5 * class_count)))
    gamma = radial.storable(1 / inputs.shape[1])
    similarities = radial.PEAK * rbf_kernel(inputs.astype(float), points, gamma)
    machine = RidgeClassifier(_RIDGE * radial.PEAK**2).fit(similarities, sample.classes)
    machine.coef_ = np.atleast_2d(machine.coef_) * _SCORE_SCALE
    machine.intercept_ = machine.intercept_ * _SCORE_SCALE
    return radial.pack(points, gamma, pack(machine))
