"""Nearest neighbours, for `anywear_core.classifiers.neighbours`."""

from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np
from sklearn.neighbors import KNeighborsClassifier

from anywear.classifiers.packed import Fitted, Packed
from anywear.classifiers.points import INSTRUCTIONS_PER_BYTE, condensed, to_bytes
from anywear.classifiers.sample import MANY_ROWS, Sample

SUMMARY = "Seven nearest neighbours"
ON_BOARD = "cluster centres"
MODULE = "classifiers.neighbours"
MAX_NEIGHBOURS = 7  # with more, breaking a tie could outweigh a vote

_INSTRUCTIONS_PER_POINT = 500


def published(class_count: int) -> Any:
    return KNeighborsClassifier(7, algorithm="brute")


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    sample, most = sample.drawn(MANY_ROWS, rng), (room - 16) // (sample.scaled.shape[1] + 1)
    points, owners = condensed(sample.inputs, sample.classes, most)
    # A centre already averages many rows, and a class may have only a few.
    k = min(MAX_NEIGHBOURS, 1 + 2 * (int(np.bincount(owners).min()) // 16))
    estimator = KNeighborsClassifier(k, weights=_votes, algorithm="brute").fit(points, owners)
    return estimator, pack(points, owners, k)


def _votes(distances: np.ndarray) -> np.ndarray:
    """Equal, but for a trace by which the nearest neighbour breaks a tie, as on the board."""
    return np.ones_like(distances) + 0.01 * 0.5 ** np.arange(distances.shape[1])


def pack(points: np.ndarray, classes: np.ndarray, k: int) -> Packed:
    class_count = int(classes.max()) + 1
    layout = array("i", [2 * k, class_count, points.shape[1], len(points)])
    rows = np.column_stack([classes.astype(np.uint8), to_bytes(points)])
    return Packed(MODULE, layout, rows.tobytes(), class_count)


def check(layout: Sequence[int], weights: bytes, features: int, classes: int) -> None:
    if len(layout) != 4 or list(layout[1:3]) != [classes, features]:
        raise ValueError("the neighbours do not fit the labels and features")
    if not 0 < layout[0] // 2 <= min(MAX_NEIGHBOURS, layout[3]):
        raise ValueError("the number of neighbours is out of range")
    if len(weights) != layout[3] * (features + 1) or max(weights[:: features + 1]) >= classes:
        raise ValueError("a neighbour is cut short or has no class")


def instructions(layout: Sequence[int], weights: bytes) -> int:
    return len(weights) * INSTRUCTIONS_PER_BYTE + layout[3] * _INSTRUCTIONS_PER_POINT
