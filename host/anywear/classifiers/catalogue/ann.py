"""Yurtman's neural network."""

import math
from typing import Any

import numpy as np
from sklearn.neural_network import MLPClassifier

from anywear.classifiers.export import pack
from anywear.classifiers.packed import Fitted
from anywear.classifiers.sample import MANY_ROWS, Sample

SUMMARY = "Yurtman's neural network, one sigmoid layer"
ON_BOARD = "with rectifiers"


def published(class_count: int) -> Any:
    """Trained by Adam on cross-entropy, where the thesis has plain descent on squared error."""
    layer = hidden_units(class_count)
    return MLPClassifier(
        (layer,), "logistic", learning_rate_init=0.02, tol=0.005, max_iter=100, random_state=0
    )


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    sample, network = sample.drawn(MANY_ROWS, rng), published(sample.class_count)
    network.set_params(activation="relu", learning_rate_init=0.005, alpha=0.05)
    return network.fit(sample.inputs, sample.classes), pack(network)


def hidden_units(class_count: int) -> int:
    """Yurtman's rule: halfway between the fewest and the most that could separate the classes."""
    return round((math.log2(2 * class_count) + 2 * class_count - 1) / 2)
