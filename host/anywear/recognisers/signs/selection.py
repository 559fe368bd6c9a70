"""Chooses features by information gain."""

import numpy as np
from scipy.special import entr
from scipy.stats import rankdata

_BINS = 8


def information_gains(features: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """Bits that each feature, cut into equally filled bins, tells about the class."""
    rows, count = features.shape
    class_count = int(classes.max()) + 1
    bin_count = int(np.clip(rows // (3 * class_count), 2, _BINS))
    bins = (rankdata(features, "min", axis=0) - 1).astype(int) * bin_count // rows
    cells = (np.arange(count) * bin_count + bins) * class_count + classes[:, None]
    joint = np.bincount(cells.ravel(), minlength=count * bin_count * class_count) / rows
    joint = joint.reshape(count, bin_count, class_count)
    apart = entr(joint.sum(axis=1)).sum(axis=1) + entr(joint.sum(axis=2)).sum(axis=1)
    return (apart - entr(joint).sum(axis=(1, 2))) / np.log(2)


def select(
    features: np.ndarray, classes: np.ndarray, count: int, discount: bool = True
) -> np.ndarray:
    """Indices of `count` features, the most useful first.

    Wu ranks by gain alone, which picks a channel's RMS, variance and mean absolute value one
    after another. `discount` scales each gain by the share of the feature's deviation that the
    most similar feature chosen so far leaves unexplained.
    """
    gains = information_gains(features, classes)
    if not discount:
        return np.argsort(-gains, kind="stable")[:count]
    centred = features - features.mean(axis=0)
    centred /= np.maximum(np.linalg.norm(centred, axis=0), 1e-9)
    unexplained = np.sqrt(np.maximum(1 - (centred.T @ centred) ** 2, 0))
    shares = np.ones(len(gains))
    chosen: list[int] = []
    for _ in range(min(count, len(gains))):
        worth = gains * shares
        worth[chosen] = -1
        chosen.append(int(worth.argmax()))
        shares = np.minimum(shares, unexplained[chosen[-1]])
    return np.array(chosen)
