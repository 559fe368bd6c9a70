"""Points in feature space, as the board stores them: a byte a feature, in steps of 1/32."""

import numpy as np
from sklearn.cluster import KMeans

INSTRUCTIONS_PER_BYTE = 55  # of a distance, on a Cortex-M0

_STEPS_PER_UNIT = 32
_MAX_ROWS_PER_CLASS = 1500  # more would only slow the clustering


def to_bytes(points: np.ndarray) -> np.ndarray:
    return (np.rint(points * _STEPS_PER_UNIT) + 128).clip(0, 255).astype(np.uint8)


def snapped(points: np.ndarray) -> np.ndarray:
    """The nearest points that the board can store."""
    return (to_bytes(points).astype(np.float32) - 128) / _STEPS_PER_UNIT


def condensed(
    features: np.ndarray, classes: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """The rows themselves if `count` allows, else as many cluster centres for every class."""
    if len(features) <= count:
        return snapped(features), classes
    labels = np.unique(classes)
    each = max(1, count // len(labels))
    groups = []
    for label in labels:
        rows = features[classes == label]
        if len(rows) > each:
            rows = rows[:: max(1, len(rows) // max(_MAX_ROWS_PER_CLASS, each))]
            rows = KMeans(each, max_iter=15, random_state=0).fit(rows).cluster_centers_
        groups.append(rows)
    return snapped(np.vstack(groups)), np.repeat(labels, [len(group) for group in groups])
