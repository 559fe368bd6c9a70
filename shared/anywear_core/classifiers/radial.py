"""A support vector machine with a Gaussian kernel, on a reduced set of basis points.

layout: the point count as work size, the rest of `dense`'s for one layer over the basis, then the
feature count and 2¹⁶ γ / ln 2. The weights are that layer's, then a byte for each feature of
each point.
"""

from anywear_core.classifiers import dense
from anywear_core.classifiers.distance import squared_distance
from anywear_core.decision import POWER_BEND
from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.units import WHOLE

_PEAK = const(1 << 11)  # a point's similarity to itself: 16, as a Q7 feature
_HALVINGS = const(12)  # leave nothing of it


@viper
def similarities(features: ptr32, layout: ptr32, weights: ptr8, work: ptr32) -> None:
    count = layout[4 + 2 * layout[3]]
    rate = layout[5 + 2 * layout[3]]
    negligible = (_HALVINGS << 26) // rate
    at = layout[2] * layout[3]
    for point in range(layout[2]):
        distance = int(squared_distance(features, count, weights, at))
        work[point] = 0
        if distance < negligible:
            halvings = distance * rate >> 18  # Q8
            part = halvings & (WHOLE - 1)
            bend = part * (WHOLE - part) * POWER_BEND >> 12
            work[point] = (_PEAK - (_PEAK // 2 // WHOLE) * part - bend) >> (halvings >> 8)
        at += count


def score(features: ptr32, layout: ptr32, weights: ptr8, work: ptr32, scores: ptr32) -> None:
    similarities(features, layout, weights, work)
    dense.score(work, layout, weights, work, scores)
