"""k nearest neighbours. The nearer neighbour breaks a tied vote.

layout: work size (2k), class count, feature count, point count.
A point is its class, then a byte for each feature.
"""

from anywear_core.classifiers.distance import squared_distance
from anywear_core.fixed import log2
from anywear_core.native import const, ptr8, ptr32, viper

_VOTE = const(32)
_FAR = const(1 << 29)


@viper
def score(features: ptr32, layout: ptr32, weights: ptr8, work: ptr32, scores: ptr32) -> None:
    k = layout[0] >> 1  # `work` holds the k least distances in order, then their classes
    for rank in range(k):
        work[rank] = _FAR
    at = 0
    for _ in range(layout[3]):
        distance = int(squared_distance(features, layout[2], weights, at + 1))
        rank = k - 1
        if distance < work[rank]:
            while rank > 0 and distance < work[rank - 1]:
                work[rank] = work[rank - 1]
                work[k + rank] = work[k + rank - 1]
                rank -= 1
            work[rank] = distance
            work[k + rank] = weights[at]
        at += layout[2] + 1
    for label in range(layout[1]):
        scores[label] = _VOTE >> 2  # so that no class is ruled out
    for rank in range(k):
        label = work[k + rank]
        if scores[label] < _VOTE:
            scores[label] += 3 * (k - rank)
        scores[label] += _VOTE
    for label in range(layout[1]):
        scores[label] = int(log2(scores[label]))
