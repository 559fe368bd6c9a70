"""Window features. A model lists the ones that it uses, and only those are computed.

Channels are first standardised in place to Q8 scores z. Since Σz² ≤ 125, no |z| exceeds 11.2,
and even Σz⁴ stays below 2³⁰ in Q16. A feature is four bytes: kind, channel a, channel b, lag.
Every value lies within ±2¹⁴.
"""

from anywear_core.fixed import log2, sqrt
from anywear_core.native import const, ptr8, ptr32, viper

# The kinds that `reference/features.py` defines. Private names take no memory on a board.
_MEAN = const(0)
_DEVIATION = const(1)
_LEAD = const(3)
_KURTOSIS = const(5)
_STEP_SIZE = const(6)
_STEP_SKEW = const(7)
_AT_TROUGHS = const(8)

STATISTICS_INTS = const(2)  # per channel: 16 × mean, 16 × deviation

_NOISE_FLOOR = const(64)  # 0.02 m/s² or 0.005 rad/s, times 16: smaller motion has no shape
_UNIT_GAIN = const(1 << 19)  # over a deviation, the Q11 gain that gives Q8 scores
_WIDE_KNEE = const(1024)  # for `compress`: of means and moments,
_NARROW_KNEE = const(256)  # and of steps and levels
_LEAST_STEP_VARIANCE = const(256)  # Q16: a smooth channel's steps have no skew
_EXTREME = const(128)  # Q8: half a deviation
_PRIOR_WEIGHT = const(256)  # Q8: as if one more extreme had lain at the mean
_SCORE_LIMIT = const(511)  # Q7: four deviations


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
    standardise(channels, length, wanted, statistics)
    for index in range(count):
        out[index] = int(measure(channels, length, statistics, listing, 4 * index))


@viper
def standardise(channels: ptr32, length: int, wanted: int, statistics: ptr32) -> None:
    at = slot = 0
    while wanted:
        if wanted & 1:
            _standardise(channels, at, length, statistics, slot)
        wanted >>= 1
        at += length
        slot += STATISTICS_INTS


@viper
def _standardise(channels: ptr32, at: int, length: int, statistics: ptr32, slot: int) -> None:
    """Deviations are first shifted to within 11 bits, so that 125 of their squares fit in 29."""
    end = at + length
    centre = 0
    low = high = channels[at]
    while at < end:
        value = channels[at]
        centre += value
        if value > high:
            high = value
        elif value < low:
            low = value
        at += 1
    centre = (centre << 4) // length
    low = (low << 4) - centre
    peak = ((high << 4) - centre) | (low ^ (low >> 31))
    shift = 0
    while peak >> shift >> 11:
        shift += 1
    squares = 0
    at -= length
    while at < end:
        value = ((channels[at] << 4) - centre) >> shift
        channels[at] = value
        squares += value * value
        at += 1
    deviation = int(sqrt(squares // length + (_NOISE_FLOOR * _NOISE_FLOOR >> 2 * shift)))
    gain = _UNIT_GAIN // deviation
    at -= length
    while at < end:
        channels[at] = (channels[at] * gain + (1 << 10)) >> 11
        at += 1
    statistics[slot] = centre
    statistics[slot + 1] = deviation << shift


@viper
def measure(z: ptr32, length: int, statistics: ptr32, listing: ptr8, entry: int) -> int:
    kind = listing[entry]
    slot = listing[entry + 1] * STATISTICS_INTS
    a = listing[entry + 1] * length
    b = listing[entry + 2] * length
    lag = listing[entry + 3]
    count = length - lag
    knee = _WIDE_KNEE
    if kind == _MEAN:
        value = statistics[slot]
    elif kind == _DEVIATION:
        value = statistics[slot + 1]
        knee = 1
    elif kind <= _LEAD:  # or the correlation
        value = int(dot(z, a, b + lag, count))
        if kind == _LEAD:
            value -= int(dot(z, b, a + lag, count))
        return value // count >> 6
    elif kind <= _KURTOSIS:  # or the coskew
        value = int(_powers(z, a, b + lag, count, kind)) // count >> 6
    elif kind <= _STEP_SKEW:
        value = int(_steps(z, a, a + lag, count, kind))
        knee = _NARROW_KNEE
    else:
        level = int(_level_at_extremes(z, a, b, length, 2 * (kind - _AT_TROUGHS) - 1))
        value = level * (statistics[slot + 1] >> 4) >> 8
        knee = _NARROW_KNEE
    return int(compress(value, knee))


@viper
def compress(value: int, knee: int) -> int:
    """±256 log₂(1 + |value| / knee): linear near zero, logarithmic beyond."""
    sign = value >> 31 | 1
    return sign * (int(log2(knee + sign * value)) - int(log2(knee)))


@viper
def dot(z: ptr32, a: int, b: int, count: int) -> int:
    """The sum of `count` products, from offsets a and b. Four at a time is a third faster."""
    total = 0
    end = a + count
    while (end - a) & 3:
        total += z[a] * z[b]
        a += 1
        b += 1
    while a < end:
        total += z[a] * z[b] + z[a + 1] * z[b + 1] + z[a + 2] * z[b + 2] + z[a + 3] * z[b + 3]
        a += 4
        b += 4
    return total


@viper
def _powers(z: ptr32, a: int, b: int, count: int, kind: int) -> int:
    """The Q16 sum of a²b, or of a⁴."""
    cubes = fourths = 0
    end = a + count
    while a < end:
        square = z[a] * z[a] >> 8
        cubes += square * z[b]
        fourths += square * square
        a += 1
        b += 1
    if kind == _KURTOSIS:
        return fourths
    return cubes


@viper
def _steps(z: ptr32, a: int, b: int, count: int, kind: int) -> int:
    """The Q16 variance, or Q8 skewness, of b - a. Those squares sum to at most 500."""
    squares = cubes = 0
    end = a + count
    while a < end:
        step = z[b] - z[a]
        squares += step * step
        cubes += (step * step >> 8) * step
        a += 1
        b += 1
    variance = squares // count
    if kind == _STEP_SIZE:
        return variance
    variance += _LEAST_STEP_VARIANCE
    skew = (cubes // count << 6) // (variance >> 4)  # in two divisions, to stay within 31 bits
    return (skew << 6) // int(sqrt(variance))


@viper
def _level_at_extremes(z: ptr32, a: int, b: int, count: int, sign: int) -> int:
    """The Q8 mean of a, weighted by how far b lies beyond half a deviation on one side."""
    total = 0
    weights = _PRIOR_WEIGHT
    while count:
        count -= 1
        weight = sign * z[b + count] - _EXTREME
        if weight > 0:
            total += weight * z[a + count]
            weights += weight
    return total // weights


@viper
def rescale(values: ptr32, count: int, scaling: ptr32) -> None:
    """To Q7 standard scores, clipped at ±4. Each scaling int is offset × 2¹⁶ + Q10 gain."""
    for index in range(count):
        packed = scaling[index]
        value = ((values[index] - (packed >> 16)) * (packed & 0xFFFF) + (1 << 9)) >> 10
        if value > _SCORE_LIMIT:
            value = _SCORE_LIMIT
        elif value < -_SCORE_LIMIT:
            value = -_SCORE_LIMIT
        values[index] = value
