"""A random forest."""

from typing import Any

import numpy as np
from sklearn.ensemble import RandomForestClassifier

from anywear.classifiers.export import pack
from anywear.classifiers.packed import Fitted
from anywear.classifiers.sample import SOME_ROWS, Sample

SUMMARY = "Random forest of 100 trees"
ON_BOARD = "as large as fits"
_BYTES_PER_LEAF = 12  # with its split, at a typical number of votes


def published(class_count: int) -> Any:
    return RandomForestClassifier(100, max_depth=20, random_state=0)


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    """Trees of a size that suits the number of classes, and as many of them as fit."""
    sample = sample.drawn(SOME_ROWS, rng)
    leaves = max(2, min(8 * (int(sample.groups.max()) + 1), room // (6 * _BYTES_PER_LEAF)))
    forest = RandomForestClassifier(
        int(np.clip(room // (leaves * _BYTES_PER_LEAF), 1, 40)),
        max_leaf_nodes=leaves,
        min_samples_leaf=2,
        max_samples=0.5,
        random_state=int(rng.integers(1 << 31)),
    ).fit(sample.inputs, sample.classes)
    packed = pack(forest)
    while packed.size > room and forest.n_estimators > 1:
        forest.n_estimators = max(1, forest.n_estimators * room // packed.size)
        del forest.estimators_[forest.n_estimators :]
        packed = pack(forest)
    return forest, packed
