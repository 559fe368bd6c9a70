"""Chooses the packing for an expression tree, and checks the result against scikit-learn."""

from typing import Any

import numpy as np
from m2cgen import ast

from anywear.classifiers.export.dense import pack_dense
from anywear.classifiers.export.forest import pack_forest
from anywear.classifiers.packed import FEATURE_ONE, Packed
from anywear.support.errors import AnywearError

# 8-bit weights move few rows beyond a near-tie; a packing fault moves far more, or a whole class.
MOST_MOVED, MOST_MOVED_OF_A_CLASS = 0.03, 0.25

_CLIPPED_SCORE = 32767


class ExportError(AnywearError):
    pass


def pack(estimator: Any) -> Packed:
    """A linear model, rectifier network, tree or forest, fitted on Q7 features / 128."""
    from anywear.classifiers.export.assemblers import (
        assemble,  # loading a model must not wait for scikit-learn
    )

    try:
        expression = assemble(estimator)
        is_forest = isinstance(expression, ast.BinVectorNumExpr) or hasattr(estimator, "tree_")
        if is_forest:
            return pack_forest(expression, len(estimator.classes_))
        return pack_dense(expression, estimator.n_features_in_)
    except NotImplementedError as error:
        raise ExportError(f"A {type(estimator).__name__} cannot be packed: {error}.") from None


def verify(estimator: Any, packed: Packed, features: np.ndarray) -> float:
    """The share of rows of Q7 features on which the board and scikit-learn pick the same class."""
    inputs = features.astype(np.float32) / FEATURE_ONE
    scores = packed.scores(features)
    expected = np.searchsorted(estimator.classes_, estimator.predict(inputs))
    shortfall = scores.max(axis=1) - scores[np.arange(len(scores)), expected]
    is_near_tie = (shortfall <= FEATURE_ONE // 16) & (scores.max(axis=1) < _CLIPPED_SCORE)
    is_same = scores.argmax(axis=1) == expected
    is_moved = ~(is_same | is_near_tie)
    rows, moved = np.bincount(expected), np.bincount(expected, is_moved)
    if is_moved.mean() > MOST_MOVED or (moved > np.maximum(MOST_MOVED_OF_A_CLASS * rows, 1)).any():
        raise ExportError(
            "The packed classifier does not reproduce scikit-learn's "
            "predictions, so no model was written. Try another --classifier."
        )
    return float(is_same.mean())
