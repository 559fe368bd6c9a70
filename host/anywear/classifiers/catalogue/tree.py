"""One decision tree."""

from typing import Any

import numpy as np
from sklearn.tree import DecisionTreeClassifier

from anywear.classifiers.export import pack
from anywear.classifiers.packed import Fitted
from anywear.classifiers.sample import MANY_ROWS, Sample

SUMMARY = "Decision tree"
ON_BOARD = "as large as fits"


def published(class_count: int) -> Any:
    return DecisionTreeClassifier(criterion="entropy", random_state=0)


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    sample, leaves = sample.drawn(MANY_ROWS, rng), max(2, room // 10)
    while True:
        tree = published(sample.class_count)
        tree.set_params(max_leaf_nodes=leaves, min_samples_leaf=1 + len(sample) // 5000)
        packed = pack(tree.fit(sample.inputs, sample.classes))
        if packed.size <= room or leaves == 2:
            return tree, packed
        leaves = max(2, int(0.95 * tree.get_n_leaves() * room / packed.size))
