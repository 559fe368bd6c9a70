"""Linear models and multi-layer perceptrons, with 8-bit weights.

layout: work size, layer count, then per layer: inputs, outputs, and a divisor and a Q7 bias per
output. A weight is (byte - 128) / divisor. Hidden values are rectified and capped at 8,191, so
that a sum over 1,000 inputs stays below 2³¹.
"""

from anywear_core.native import const, ptr8, ptr32, viper

_HIDDEN_LIMIT = const(8191)
_SCORE_LIMIT = const(32767)


@viper
def weigh(weights: ptr8, at: int, values: ptr32, index: int, end: int) -> int:
    """Σ (byte - 128) × value, over values[index:end]. Four at a time is a third faster."""
    total = 0
    while (end - index) & 3:
        total += (weights[at] - 128) * values[index]
        at += 1
        index += 1
    while index < end:
        total += (
            (weights[at] - 128) * values[index]
            + (weights[at + 1] - 128) * values[index + 1]
            + (weights[at + 2] - 128) * values[index + 2]
            + (weights[at + 3] - 128) * values[index + 3]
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
        for output in range(outputs):
            field += 2
            total = weigh(weights, at, values, first, first + inputs)
            value = (total + (layout[field] >> 1)) // layout[field] + layout[field + 1]
            at += inputs
            if not remaining:
                scores[output] = max(-_SCORE_LIMIT, min(value, _SCORE_LIMIT))
            elif value < _HIDDEN_LIMIT:
                work[free + output] = 0 if value < 0 else value
            else:
                work[free + output] = _HIDDEN_LIMIT
        values, first, free, field = work, free, free + outputs, field + 2
