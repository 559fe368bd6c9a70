"""Window features. A model lists the ones that it uses, and only those are computed.

Channels are first standardised in place to Q8 scores z. Since Σz² ≤ 125, no |z| exceeds 11.2,
and even Σz⁴ stays below 2³⁰ in Q16. A feature is four bytes: kind, channel a, channel b, lag.
Every value lies within ±2¹⁴. The plain formulas are in `reference/features.py`.
"""

from anywear_core.fixed import log2, sqrt
from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.transforms.vectors import mean

MEAN = const(0)
DEVIATION = const(1)
CORRELATION = const(2)  # of a with b, `lag` frames later
LEAD = const(3)  # how much better a predicts b than b predicts a
COSKEW = const(4)  # mean of a²b; the skewness where they are one channel
KURTOSIS = const(5)
MAXIMUM = const(6)
MINIMUM = const(7)
STEP_SIZE = const(8)  # of differences over `lag` frames
STEP_SKEW = const(9)
PERIOD = const(10)
REGULARITY = const(11)  # the autocorrelation at that period
AT_TROUGHS = const(12)  # a, in its own units, while b is low
AT_PEAKS = const(13)
SHARE_ABOVE = const(14)  # of frames above (lag - 4) / 4 deviations
KIND_COUNT = const(15)

STATISTICS_INTS = const(4)  # per channel: 16 × mean, 16 × deviation, period, regularity

_NOISE_FLOOR = const(64)  # 0.02 m/s² or 0.005 rad/s, times 16: smaller motion has no shape
_SHORTEST_PERIOD = const(7)  # frames
_LONGEST_PERIOD = const(44)


@viper
def standardise(channels: ptr32, at: int, length: int, statistics: ptr32, slot: int) -> None:
    centre = int(mean(channels, at, length))
    peak = 0
    for index in range(at, at + length):
        value = (channels[index] << 4) - centre
        channels[index] = value
        peak |= value ^ (value >> 31)
    shift = 0
    while peak >> shift >> 11:  # 125 squares of 11 bits stay below 2²⁹
        shift += 1
    squares = 0
    for index in range(at, at + length):
        value = channels[index] >> shift
        squares += value * value
    deviation = int(sqrt(squares // length + (_NOISE_FLOOR * _NOISE_FLOOR >> shift >> shift)))
    gain = (1 << 19) // deviation
    for index in range(at, at + length):
        channels[index] = ((channels[index] >> shift) * gain + 1024) >> 11
    statistics[slot] = centre
    statistics[slot + 1] = deviation << shift
    statistics[slot + 2] = 0


@viper
def correlate(z: ptr32, a: int, b: int, count: int) -> int:
    """The Q10 mean of `count` products, from offsets a and b."""
    total = 0
    end = a + count
    while a < end:
        total += z[a] * z[b]
        a += 1
        b += 1
    return total // count >> 6


@viper
def compress(value: int, knee: int) -> int:
    """±256 log₂(1 + |value| / knee): linear near zero, logarithmic beyond."""
    if value < 0:
        return int(log2(knee)) - int(log2(knee - value))
    return int(log2(knee + value)) - int(log2(knee))


@viper
def coskew(z: ptr32, a: int, b: int, count: int) -> int:
    total = 0
    end = a + count
    while a < end:
        total += (z[a] * z[a] >> 8) * z[b]
        a += 1
        b += 1
    return int(compress(total // count >> 6, 1024))


@viper
def shape(z: ptr32, a: int, length: int, kind: int, lag: int) -> int:
    """The features that describe how one channel's values are spread."""
    total = 0
    if kind == KURTOSIS:
        for index in range(a, a + length):
            square = z[index] * z[index] >> 8
            total += square * square
        return int(log2(total // length + 65536))
    if kind == SHARE_ABOVE:
        level = (lag - 4) << 6
        for index in range(a, a + length):
            if z[index] > level:
                total += 1024
        return total // length
    sign = 1
    if kind == MINIMUM:
        sign = -1
    for index in range(a, a + length):
        if sign * z[index] > total:
            total = sign * z[index]
    return int(compress(total, 256))


@viper
def steps(z: ptr32, a: int, count: int, kind: int, lag: int) -> int:
    """The size or skewness of differences. Their squares sum to at most 500, in Q16."""
    squares = 0
    cubes = 0
    for index in range(a, a + count):
        step = z[index + lag] - z[index]
        squares += step * step
        cubes += (step * step >> 8) * step
    variance = squares // count + 256
    if kind == STEP_SIZE:
        return int(log2(variance))
    return int(compress((cubes // count << 6) // (variance >> 4) * 64 // int(sqrt(variance)), 256))


@viper
def find_period(z: ptr32, a: int, length: int, statistics: ptr32, slot: int) -> None:
    """The lag of the highest autocorrelation, less a toll that favours the first of equals."""
    best = -100000
    for lag in range(_SHORTEST_PERIOD, _LONGEST_PERIOD + 1):
        if 2 * lag > length and lag > _SHORTEST_PERIOD:
            break
        regularity = int(correlate(z, a, a + lag, length - lag))
        if regularity - 4 * lag > best:
            best = regularity - 4 * lag
            statistics[slot + 2] = lag
            statistics[slot + 3] = regularity


@viper
def level_at_extremes(z: ptr32, a: int, b: int, length: int, sign: int) -> int:
    """The Q8 mean of a, weighted by how far b lies beyond half a deviation on one side."""
    total = 0
    weights = 256
    for step in range(length):
        weight = sign * z[b + step] - 128
        if weight > 0:
            total += weight * z[a + step]
            weights += weight
    return total // weights


@viper
def measure(z: ptr32, length: int, statistics: ptr32, listing: ptr8, entry: int) -> int:
    kind = listing[entry]
    slot = listing[entry + 1] * STATISTICS_INTS
    a = listing[entry + 1] * length
    b = listing[entry + 2] * length
    lag = listing[entry + 3]
    count = length - lag
    if kind == CORRELATION:
        return int(correlate(z, a, b + lag, count))
    if kind == LEAD:
        return int(correlate(z, a, b + lag, count)) - int(correlate(z, b, a + lag, count))
    if kind == COSKEW:
        return int(coskew(z, a, b + lag, count))
    if kind == MEAN:
        return int(compress(statistics[slot], 1024))
    if kind == DEVIATION:
        return int(log2(statistics[slot + 1]))
    if kind == STEP_SIZE or kind == STEP_SKEW:
        return int(steps(z, a, count, kind, lag))
    if kind == AT_TROUGHS or kind == AT_PEAKS:
        level = int(level_at_extremes(z, a, b, length, 2 * (kind - AT_TROUGHS) - 1))
        return int(compress(level * (statistics[slot + 1] >> 4) >> 8, 256))
    if kind == PERIOD or kind == REGULARITY:
        if statistics[slot + 2] == 0:
            find_period(z, a, length, statistics, slot)
        if kind == PERIOD:
            return int(log2(statistics[slot + 2]))
        return statistics[slot + 3]
    return int(shape(z, a, length, kind, lag))


@viper
def compute(
    channels: ptr32,
    length: int,
    wanted: int,
    statistics: ptr32,
    listing: ptr8,
    count: int,
    out: ptr32,
) -> None:
    """Standardise the wanted channels, then measure the `count` listed features."""
    channel = 0
    while wanted >> channel:
        if wanted >> channel & 1:
            standardise(channels, channel * length, length, statistics, channel * STATISTICS_INTS)
        channel += 1
    for index in range(count):
        out[index] = int(measure(channels, length, statistics, listing, 4 * index))


@viper
def rescale(values: ptr32, count: int, scaling: ptr32) -> None:
    """To Q7 standard scores, clipped at ±4. Each scaling int is offset × 2¹⁶ + Q10 gain."""
    for index in range(count):
        packed = scaling[index]
        value = ((values[index] - (packed >> 16)) * (packed & 0xFFFF) + 512) >> 10
        if value > 511:
            value = 511
        elif value < -511:
            value = -511
        values[index] = value
