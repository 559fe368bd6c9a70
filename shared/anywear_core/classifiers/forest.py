"""Decision trees and forests, with scikit-learn's soft vote.

layout: work size, class count, tree count, then each tree's offset in the weights.
A split is 5 bytes: feature, threshold + 512 (u16), distance to its right child (u16); the left
child follows it. A leaf is 255, a count, then that many pairs of class and share out of 255.
"""

from anywear_core.classifiers import FEATURE_ZERO
from anywear_core.fixed import log2
from anywear_core.native import const, ptr8, ptr32, viper

_LEAF = const(255)
_SPLIT_BYTES = const(5)
_LEAST_VOTE = const(5)  # of 255, so that no class is ruled out


@viper
def score(features: ptr32, layout: ptr32, weights: ptr8, work: ptr32, scores: ptr32) -> None:
    classes = layout[1]
    trees = layout[2]
    for index in range(classes):
        scores[index] = _LEAST_VOTE * trees
    for tree in range(trees):
        at = layout[3 + tree]
        while weights[at] != _LEAF:
            if features[weights[at]] + FEATURE_ZERO <= weights[at + 1] | weights[at + 2] << 8:
                at += _SPLIT_BYTES
            else:
                at += weights[at + 3] | weights[at + 4] << 8
        for pair in range(at + 2, at + 2 + 2 * weights[at + 1], 2):
            scores[weights[pair]] += weights[pair + 1]
    for index in range(classes):
        scores[index] = int(log2(scores[index]))
