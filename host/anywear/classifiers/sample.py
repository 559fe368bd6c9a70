"""Rows to learn from, with what is needed to draw them fairly."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from anywear.classifiers.packed import FEATURE_ONE

# The most rows worth fitting on; the fewer is for methods whose time grows faster than the rows.
MANY_ROWS, SOME_ROWS = 40_000, 12_000


@dataclass(frozen=True)
class Sample:
    scaled: np.ndarray  # (row, feature); Q7 standard scores by the time a classifier sees them
    classes: np.ndarray
    positions: np.ndarray  # an index for each body position

    def __len__(self) -> int:
        return len(self.classes)

    def rows(self, selection: np.ndarray) -> "Sample":
        return Sample(self.scaled[selection], self.classes[selection], self.positions[selection])

    @cached_property
    def inputs(self) -> np.ndarray:
        """What scikit-learn sees."""
        return self.scaled.astype(np.float32) / FEATURE_ONE

    @property
    def class_count(self) -> int:
        return int(self.classes.max()) + 1

    @cached_property
    def groups(self) -> np.ndarray:
        """An index for each class at each position."""
        return np.unique(self.positions * self.class_count + self.classes, return_inverse=True)[1]

    @cached_property
    def weights(self) -> np.ndarray:
        """Equal over classes, and over a class's positions: time recorded is no prior."""
        weights = 1 / np.bincount(self.groups)[self.groups]
        weights /= np.bincount(self.classes, weights)[self.classes]
        return weights / weights.sum()

    def drawn(self, count: int, rng: np.random.Generator) -> "Sample":
        """At most `count` rows, in which no class at any position outweighs another."""
        share = max(1, count // (self.groups.max() + 1))
        members = (np.flatnonzero(self.groups == group) for group in range(self.groups.max() + 1))
        return self.rows(np.concatenate([rng.permutation(rows)[:share] for rows in members]))
