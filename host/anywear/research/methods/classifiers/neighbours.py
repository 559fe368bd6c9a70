"""Packs labelled points for `anywear_core.classifiers.neighbours`."""

from array import array
from collections.abc import Sequence

import numpy as np

from anywear.classifiers.packed import Packed
from anywear.research.methods.classifiers.points import INSTRUCTIONS_PER_BYTE, to_bytes

MODULE = "classifiers.neighbours"
MAX_NEIGHBOURS = 7  # with more, breaking a tie could outweigh a vote

_INSTRUCTIONS_PER_POINT = 500


def points_within(budget_bytes: int, feature_count: int) -> int:
    return (budget_bytes - 16) // (feature_count + 1)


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
