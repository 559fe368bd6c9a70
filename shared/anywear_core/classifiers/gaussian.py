"""A Gaussian for each class: naive Bayes, or Bayesian decision making with full covariance.

layout: work size, class count, feature count, 1 if the covariance is full, then a Q7 bias a class.
For each class and feature the weights hold the mean / 4 + 128, a divisor, and a row of the
triangular whitening matrix as (byte - 128) / divisor: its diagonal alone for naive Bayes.
"""

from anywear_core.classifiers import SCORE_LIMIT
from anywear_core.classifiers.dense import weigh
from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.units import BYTE_ZERO

_DEVIATION_LIMIT = const(8191)  # Q7; a thousand of its squares, in Q7, stay below 2³⁰


@viper
def score(features: ptr32, layout: ptr32, weights: ptr8, work: ptr32, scores: ptr32) -> None:
    at = 0
    best = 0 - (1 << 29)
    for label in range(layout[1]):
        total = layout[4 + label]
        for index in range(layout[2]):
            work[index] = features[index] - ((weights[at] - BYTE_ZERO) << 2)
            first = index - index * layout[3]
            deviation = int(weigh(weights, at + 2, work, first, index + 1)) // weights[at + 1]
            if deviation > _DEVIATION_LIMIT or deviation + _DEVIATION_LIMIT < 0:
                deviation = _DEVIATION_LIMIT
            total -= deviation * deviation >> 8
            at += 3 + index - first
        scores[label] = total
        if total > best:
            best = total
    for label in range(layout[1]):
        scores[label] -= best
        if scores[label] + SCORE_LIMIT < 0:
            scores[label] = 0 - SCORE_LIMIT
