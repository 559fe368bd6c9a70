"""A classifier as the board holds it."""

from array import array
from dataclasses import dataclass
from typing import Any

import numpy as np

FEATURE_ONE = 128  # features and scores are Q7
SCORE_LIMIT = 4  # deviations, at which a feature's standard score is clipped
MAX_SHARPNESS = (1 << 14) - 1  # Q8, of the softmax that turns scores into probabilities


@dataclass(frozen=True)
class Packed:
    module: str  # the kernel in `anywear_core`, such as "classifiers.dense"
    layout: "array[int]"
    weights: bytes
    class_count: int

    @property
    def size(self) -> int:
        return 4 * len(self.layout) + len(self.weights)

    def scores(self, features: np.ndarray) -> np.ndarray:
        """(row, class) Q7 scores of Q7 features, from the board's own kernel."""
        from anywear.chain.frames import kernel  # loading a model must not wait for Numba

        score = kernel(self.module, "score")
        layout, weights = np.asarray(self.layout), np.frombuffer(self.weights, np.uint8)
        work = np.zeros(max(self.layout[0], 1), np.int32)
        scores = np.zeros((len(features), self.class_count), np.int32)
        for row, out in zip(np.ascontiguousarray(features, np.int32), scores, strict=True):
            score(row, layout, weights, work, out)
        return scores


Fitted = tuple[Any, Packed]  # a scikit-learn estimator, and the same for the board
