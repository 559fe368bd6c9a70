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
    """Σ (byte - 128) × value, over values[index:end]."""
    total = 0
    while index < end:
        total += (weights[at] - 128) * values[index]
        at += 1
        index += 1
    return total


@viper
def score(features: ptr32, layout: ptr32, weights: ptr8, work: ptr32, scores: ptr32) -> None:
    for index in range(layout[2]):
        work[index] = features[index]
    first = 0  # each layer's outputs follow its inputs in `work`
    at = 0
    field = 2
    for remaining in range(layout[1] - 1, -1, -1):
        inputs = layout[field]
        outputs = layout[field + 1]
        field += 2
        for output in range(outputs):
            total = int(weigh(weights, at, work, first, first + inputs))
            value = (total + (layout[field] >> 1)) // layout[field] + layout[field + 1]
            at += inputs
            field += 2
            if remaining:
                if value < 0:
                    value = 0
                elif value > _HIDDEN_LIMIT:
                    value = _HIDDEN_LIMIT
                work[first + inputs + output] = value
            else:
                if value > _SCORE_LIMIT:
                    value = _SCORE_LIMIT
                elif value + _SCORE_LIMIT < 0:
                    value = 0 - _SCORE_LIMIT
                scores[output] = value
        first += inputs
