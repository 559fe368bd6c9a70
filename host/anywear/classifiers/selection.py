"""Cost-aware forward selection of features."""

import numpy as np

_SHRINKAGE = 0.05  # of each feature's variance; keeps near-copies from looking informative
_MAX_GROUPS = 120  # the pairs grow with its square


def select_features(
    features: np.ndarray,
    classes: np.ndarray,
    groups: np.ndarray,
    costs: np.ndarray,
    count: int,
    anchor_count: int = 0,
) -> np.ndarray:
    """Indices of `count` features: the first `anchor_count`, then the most useful first.

    Each step adds the feature that most reduces the overlap of the classes that are still hard
    to tell apart, for its cost. Overlap is judged by the Mahalanobis distance between groups: a
    class at one body position. One pass over the data suffices; the steps work on covariances.
    """
    _, groups = np.unique(groups * (classes.max() + 1) + classes, return_inverse=True)
    if groups.max() >= _MAX_GROUPS:
        _, groups = np.unique(classes, return_inverse=True)
    means, within, owner = _group_statistics(features, classes, groups)
    first, second = np.nonzero(owner[:, None] < owner[None, :])
    distances = np.zeros(len(first), np.float32)  # squared, along the features chosen so far
    chosen: list[int] = []
    for _ in range(min(count, features.shape[1])):
        overlap = _overlap(distances)
        hardest = np.argsort(-overlap, kind="stable")[:600]
        scaled = (means / np.sqrt(np.maximum(within.diagonal(), 1e-9))).astype(np.float32)
        added = (scaled[first[hardest]] - scaled[second[hardest]]) ** 2
        gain = (overlap[hardest, None] - _overlap(distances[hardest, None] + added)).sum(axis=0)
        gain = gain / np.sqrt(costs)
        gain[chosen] = -1
        best = len(chosen) if len(chosen) < anchor_count else int(gain.argmax())
        chosen.append(best)
        distances += (scaled[first, best] - scaled[second, best]) ** 2
        # Leave in every other feature only what the chosen one does not explain.
        slope = within[best] / within[best, best]
        means = means - np.outer(means[:, best], slope)
        within -= np.outer(within[best], slope)
    return np.array(chosen)


def _overlap(squared_distances: np.ndarray) -> np.ndarray:
    """Falls off more slowly than a Gaussian error rate, as the errors on new people do."""
    return 1 / (1 + squared_distances / 8)


def _group_statistics(
    features: np.ndarray, classes: np.ndarray, groups: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each group's mean, the pooled covariance about those means, and each group's class."""
    means, owner = [], []
    within = np.zeros((features.shape[1],) * 2)
    for group in range(groups.max() + 1):
        rows = features[groups == group].astype(np.float32)
        means.append(rows.mean(axis=0))
        owner.append(classes[groups == group][0])
        rows -= means[-1]
        within += rows.T @ rows
    within /= len(features)
    within[np.diag_indices_from(within)] += _SHRINKAGE * within.diagonal() + 4
    return np.array(means, float), within, np.array(owner)
