"""Distances from features to stored points, whose bytes are a Q7 value / 4 + 128."""

from anywear_core.classifiers import FEATURE_ZERO
from anywear_core.native import ptr8, ptr32, viper


@viper
def squared_distance(features: ptr32, count: int, points: ptr8, at: int) -> int:
    """Q10. Each term is below 2¹⁶, so a thousand features stay below 2²⁶."""
    total = 0
    for index in range(count):
        gap = features[index] + FEATURE_ZERO - (points[at + index] << 2)
        total += gap * gap >> 4
    return total
