"""Offsets and gains that turn features into Q7 standard scores."""

from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np

from anywear.chain.jit import jit
from anywear.classifiers.packed import FEATURE_ONE
from anywear_core import features as kernels

_GAIN_ONE = 1024
_LEAST_DEVIATION = 8  # a feature that hardly varies is rounding noise, and must not be blown up
_LEAST_ANCHOR_DEVIATION = 256  # an octave: clipping must not hide how violent strange motion is


def fit_scaling(features: np.ndarray, anchor_count: int = 0) -> "array[int]":
    """One int a feature, as `anywear_core.features.rescale` reads it."""
    offsets = np.rint(features.mean(axis=0)).astype(int)
    deviations = np.maximum(features.std(axis=0), _LEAST_DEVIATION)
    deviations[:anchor_count] = deviations[:anchor_count].clip(_LEAST_ANCHOR_DEVIATION)
    gains = np.rint(FEATURE_ONE * _GAIN_ONE / deviations).astype(int)
    return array("i", (offsets << 16) + gains)


def gains_of(scaling: Sequence[int]) -> np.ndarray:
    """Q7 standard scores for one unit of each feature."""
    return (np.asarray(scaling) & 0xFFFF) / _GAIN_ONE


def rescaled(values: np.ndarray, scaling: Any) -> np.ndarray:
    values = np.array(values, np.int32, order="C")
    _rescale(values, np.asarray(scaling, np.int32))
    return values


@jit
def _rescale(rows: Any, scaling: Any) -> None:
    for index in range(len(rows)):
        kernels.rescale(rows[index], len(scaling), scaling)
