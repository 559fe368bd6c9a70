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


@viper
def score(features: ptr32, layout: ptr32, weights: ptr8, work: ptr32, scores: ptr32) -> None:
    values = features
    out = work
    first = at = low = 0
    to = 0  # each hidden layer's outputs follow those of the last in `work`
    high = _HIDDEN_LIMIT
    field = 2
    for layer in range(layout[1]):
        if layer == layout[1] - 1:
            out = scores
            to = 0
            high = SCORE_LIMIT
            low = 0 - SCORE_LIMIT
        inputs = layout[field]
        outputs = layout[field + 1]
        for _ in range(outputs):
            field += 2
            value = int(weigh(weights, at, values, first, first + inputs)) + (layout[field] >> 1)
            value = value // layout[field] + layout[field + 1]
            if value < low:
                value = low
            elif value > high:
                value = high
            out[to] = value
            to += 1
            at += inputs
        values = work
        first = to - outputs
        field += 2
