"""Packs a linear layer over Gaussian similarities, for `anywear_core.classifiers.radial`."""

import math
from array import array
from collections.abc import Sequence

import numpy as np

from anywear.classifiers.export import dense
from anywear.classifiers.packed import Packed
from anywear.research.methods.classifiers.points import INSTRUCTIONS_PER_BYTE, to_bytes

MODULE = "classifiers.radial"
PEAK = 16  # a point's similarity to itself; more than 1, so that Q7 keeps its precision

_RATE_ONE = 1 << 16
_MAX_RATE = 1 << 20
_INSTRUCTIONS_PER_POINT = 500


def points_within(budget_bytes: int, feature_count: int, class_count: int) -> int:
    room = budget_bytes - dense.dense_size([0, class_count]) - 8
    return min(room // (feature_count + class_count), dense.MAX_WIDTH)


def storable(gamma: float) -> float:
    """The nearest kernel width that the board can hold."""
    return _rate(gamma) * math.log(2) / _RATE_ONE


def pack(points: np.ndarray, gamma: float, layer: Packed) -> Packed:
    layout = array("i", [len(points), *layer.layout[1:], points.shape[1], _rate(gamma)])
    return Packed(MODULE, layout, layer.weights + to_bytes(points).tobytes(), layer.class_count)


def check(layout: Sequence[int], weights: bytes, features: int, classes: int) -> None:
    if len(layout) != 6 + 2 * classes or layout[1] != 1 or not 0 < layout[-1] <= _MAX_RATE:
        raise ValueError("the kernel machine does not fit the labels")
    points = layout[2]
    if (
        layout[0] != points
        or layout[-2] != features
        or len(weights) != points * (features + classes)
    ):
        raise ValueError("the kernel machine does not fit the features")
    dense.check_dense([0, *layout[1:-2]], weights[: points * classes], points, classes)


def instructions(layout: Sequence[int], weights: bytes) -> int:
    each = layout[-2] * INSTRUCTIONS_PER_BYTE + _INSTRUCTIONS_PER_POINT
    return layout[2] * each + dense.dense_instructions(layout)


def _rate(gamma: float) -> int:
    return min(max(round(gamma / math.log(2) * _RATE_ONE), 1), _MAX_RATE)
