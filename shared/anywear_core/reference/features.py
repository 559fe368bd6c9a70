"""The kinds of window feature. Values keep the scale of the integer kernel."""

from math import log, sqrt

MEAN = 0
DEVIATION = 1
CORRELATION = 2  # of a with b, `lag` frames later
LEAD = 3  # how much better a predicts b than b predicts a
COSKEW = 4  # the mean of a²b; the skewness where they are one channel
KURTOSIS = 5
STEP_SIZE = 6  # of differences over `lag` frames
STEP_SKEW = 7
AT_TROUGHS = 8  # a, in its own units, while b is low
AT_PEAKS = 9

_NOISE_FLOOR = 4  # in a channel's units


def measure(channels: "list[list[float]]", listing: bytes) -> "list[float]":
    """The features listed as kind, channel a, channel b, lag."""
    entries = [tuple(listing[at : at + 4]) for at in range(0, len(listing), 4)]
    used = {channel for entry in entries for channel in entry[1:3]}
    standard = {channel: _standardised(channels[channel]) for channel in used}
    return [_feature(kind, lag, standard[b][2], *standard[a]) for kind, a, b, lag in entries]


def _standardised(values: "list[float]") -> tuple:
    mean = sum(values) / len(values)
    centred = [value - mean for value in values]
    deviation = sqrt(_mean_product(centred, centred, 0) + _NOISE_FLOOR**2)
    return mean, deviation, [value / deviation for value in centred]


def _feature(
    kind: int, lag: int, b: "list[float]", mean: float, deviation: float, a: "list[float]"
) -> float:
    if kind == MEAN:
        return _compress(mean / 64)
    if kind == DEVIATION:
        return _compress(16 * deviation)
    if kind == CORRELATION:
        return 1024 * _mean_product(a, b, lag)
    if kind == LEAD:
        return 1024 * (_mean_product(a, b, lag) - _mean_product(b, a, lag))
    if kind in (COSKEW, KURTOSIS):
        squares = [value * value for value in a]
        return _compress(_mean_product(squares, b if kind == COSKEW else squares, lag))
    if kind in (STEP_SIZE, STEP_SKEW):
        steps = [later - now for now, later in zip(a, a[lag:])]
        variance = _mean_product(steps, steps, 0)
        if kind == STEP_SIZE:
            return _compress(256 * variance)
        cubes = _mean_product([step * step for step in steps], steps, 0)
        return _compress(cubes / (variance + 1 / 256) ** 1.5)
    sign = 1 if kind == AT_PEAKS else -1
    weights = [max(0.0, sign * value - 0.5) for value in b]
    level = _mean_product(weights, a, 0) * len(a) / (1 + sum(weights))
    return _compress(level * deviation / 256)


def _mean_product(a: "list[float]", b: "list[float]", lag: int) -> float:
    total, count = 0.0, len(a) - lag
    for index in range(count):
        total += a[index] * b[index + lag]
    return total / count


def _compress(value: float) -> float:
    """Linear near zero, logarithmic beyond one."""
    return (256 if value > 0 else -256) * log(1 + abs(value)) / log(2)
