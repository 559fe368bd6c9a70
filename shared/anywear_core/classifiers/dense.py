"""Linear models and multi-layer perceptrons, with 8-bit weights.

layout: work size, layer count, then per layer: inputs, outputs, and a divisor and a Q7 bias per
output. A weight is (byte - 128) / divisor. Hidden values are rectified and capped at 8,191, so
that a sum over 1,000 inputs stays below 2³¹.
"""

from anywear_core.classifiers import SCORE_LIMIT
from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.units import BYTE_ZERO

_HIDDEN_LIMIT = const(8191)


@viper
def weigh(weights: ptr8, at: int, values: ptr32, index: int, end: int) -> int:
    """Σ (byte - 128) × value, over values[index:end]. Four at a time is a third faster."""
    total = 0
    while (end - index) & 3:
        total += (weights[at] - BYTE_ZERO) * values[index]
        at += 1
        index += 1
    while index < end:
        total += (
            (weights[at] - BYTE_ZERO) * values[index]
            + (weights[at + 1] - BYTE_ZERO) * values[index + 1]
            + (weights[at + 2] - BYTE_ZERO) * values[index + 2]
            + (weights[at + 3] - BYTE_ZERO) * values[index + 3]
        )
        at += 4
        index += 4
    return total


def score(features: ptr32, layout: ptr32, weights: ptr8, work: ptr32, scores: ptr32) -> None:
    values = features
    first = at = 0
    free = 0  # each hidden layer's outputs follow those of the last in `work`
    field = 2
    for remaining in range(layout[1] - 1, -1, -1):
        inputs, outputs = layout[field], layout[field + 1]
        if remaining:
            out, at_out, low, high = work, free, 0, _HIDDEN_LIMIT
        else:
            out, at_out, low, high = scores, 0, -SCORE_LIMIT, SCORE_LIMIT
        for output in range(outputs):
            field += 2
            total = weigh(weights, at, values, first, first + inputs)
            divisor = layout[field]
            value = (total + (divisor >> 1)) // divisor + layout[field + 1]
            at += inputs
            out[at_out + output] = low if value < low else high if value > high else value
        values, first, free, field = work, free, free + outputs, field + 2
