"""Packs a Gaussian for each class, for `anywear_core.classifiers.gaussian`."""

from array import array
from collections.abc import Sequence

import numpy as np

from anywear.classifiers.packed import FEATURE_ONE, Packed
from anywear.research.methods.classifiers.points import to_bytes

MODULE = "classifiers.gaussian"

_MAX_BIAS = 1 << 24
_INSTRUCTIONS_PER_WEIGHT = 47
_INSTRUCTIONS_PER_ROW = 650


def size(class_count: int, feature_count: int, is_full: bool) -> int:
    return 16 + class_count * (4 + _class_bytes(feature_count, is_full))


def pack(means: np.ndarray, covariances: np.ndarray, priors: np.ndarray, is_full: bool) -> Packed:
    class_count, feature_count = means.shape
    biases, content = [], bytearray()
    for mean, covariance, prior in zip(to_bytes(means), covariances, priors, strict=True):
        whitening = np.linalg.inv(np.linalg.cholesky(covariance))
        divisors = (127 // np.abs(whitening).max(axis=1)).clip(1, 255)
        whole = np.rint(whitening * divisors[:, None]).clip(-127, 127)
        scales = np.maximum(whole.diagonal(), 0.5) / divisors
        biases.append(round(FEATURE_ONE * (np.log(prior) + np.log(scales).sum())))
        for index, row in enumerate((whole + 128).astype(np.uint8)):
            content += bytes([mean[index], int(divisors[index])])
            content += row[0 if is_full else index : index + 1].tobytes()
    layout = array("i", [feature_count, class_count, feature_count, is_full, *biases])
    return Packed(MODULE, layout, bytes(content), class_count)


def check(layout: Sequence[int], weights: bytes, features: int, classes: int) -> None:
    if len(layout) != 4 + classes or layout[1] != classes or layout[3] not in (0, 1):
        raise ValueError("the Gaussians do not fit the labels")
    count, is_full = layout[2], bool(layout[3])
    if not 0 < count == layout[0] <= features or max(map(abs, layout)) > _MAX_BIAS:
        raise ValueError("the Gaussians do not fit the features")
    each = _class_bytes(count, is_full)
    divisors = [_class_bytes(index, is_full) + 1 for index in range(count)]
    if len(weights) != classes * each or not all(all(weights[at::each]) for at in divisors):
        raise ValueError("the Gaussians' weights are wrong")


def instructions(layout: Sequence[int], weights: bytes) -> int:
    return len(weights) * _INSTRUCTIONS_PER_WEIGHT + layout[1] * layout[2] * _INSTRUCTIONS_PER_ROW


def _class_bytes(feature_count: int, is_full: bool) -> int:
    return 3 * feature_count + is_full * feature_count * (feature_count - 1) // 2
