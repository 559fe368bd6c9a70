"""From class scores to a label: calibrated probabilities, novelty and smoothing."""

from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.units import BYTE_ZERO, ONE, WHOLE

POWER_BEND = const(22)  # Q7: 2⁻ˣ ≈ 1 - x / 2 - 0.172 x (1 - x), from 0 to 1

_HALVINGS = const(15)  # leave nothing of a Q15 weight
_FAR = const(1 << 20)
_DOUBT = const(160)  # Q15: no window rules a label out by more than 200 to 1

FIRST_BOUT_RULE = const(2)  # in a model's rules, after the sharpness and the smoothing share


@viper
def best(values: ptr32, count: int) -> int:
    winner = 0
    for index in range(1, count):
        if values[index] > values[winner]:
            winner = index
    return winner


def softmax(scores: ptr32, count: int, sharpness: int) -> None:
    """Q7 scores to Q15 probabilities ∝ 2^(score × sharpness), in place. Sharpness is Q8, < 2¹⁴."""
    top = scores[best(scores, count)]
    total = 0
    for index in range(count):
        exponent = (top - scores[index]) * sharpness >> 7  # Q8
        weight = 0
        if exponent < _HALVINGS << 8:
            part = exponent & (WHOLE - 1)
            weight = ONE - (ONE // 2 // WHOLE) * part - (part * (WHOLE - part) * POWER_BEND >> 8)
            weight >>= exponent >> 8
        scores[index] = weight
        total += weight
    for index in range(count):
        scores[index] = (scores[index] << 14) // total << 1


@viper
def strangeness(features: ptr32, count: int, prototypes: ptr8, first: int, number: int) -> int:
    """Q8 distance to the nearest of `number` prototypes, in that prototype's own radii.

    The table starts with a Q5 weight for each of the first `count` features. Each prototype
    is then its radius, and its centre as value / 4 + 128. No weighted gap exceeds 2¹¹.
    """
    nearest = _FAR
    at = count + first * (count + 1)
    for _ in range(number):
        distance = 0
        for index in range(count):
            gap = (features[index] >> 2) + BYTE_ZERO - prototypes[at + 1 + index]
            gap = gap * prototypes[index] >> 5
            distance += gap * gap
        distance = (distance // count << 8) // (prototypes[at] * prototypes[at])
        if distance < nearest:
            nearest = distance
        at += count + 1
    return nearest


def smooth(belief: ptr32, probabilities: ptr32, count: int, share: int) -> int:
    """Move the belief a Q8 share of the way to this window's probabilities; return its best."""
    for index in range(count):
        belief[index] += (probabilities[index] - belief[index]) * share >> 8
    return best(belief, count)


def believe(belief: ptr32, probabilities: ptr32, count: int, rules: ptr32, is_first: bool) -> int:
    """Smooth as the model's rules say, and return the best label."""
    if len(rules) == FIRST_BOUT_RULE:
        return smooth(belief, probabilities, count, WHOLE if is_first else rules[1])
    return _follow_bouts(belief, probabilities, count, rules, int(is_first))


@viper
def _follow_bouts(
    belief: ptr32, probabilities: ptr32, count: int, rules: ptr32, is_first: int
) -> int:
    """One step of a hidden Markov model's forward filter.

    Each label has two Q15 rules: the chance that its bout outlasts a hop, and its share of the
    bouts that begin. Those shares sum to at most one, so the products below sum to under 2²⁹.
    """
    ending = ONE
    for index in range(count):
        lasting = (1 - is_first) * belief[index] * rules[FIRST_BOUT_RULE + 2 * index] >> 15
        belief[index] = lasting
        ending -= lasting
    total = 0
    for index in range(count):
        expected = belief[index] + (ending * rules[FIRST_BOUT_RULE + 2 * index + 1] >> 15)
        belief[index] = expected * ((probabilities[index] + _DOUBT) >> 2)
        total += belief[index]
    total = (total >> 15) + 1
    for index in range(count):
        belief[index] //= total
    return int(best(belief, count))
