"""Statistics of one channel of one sign: up to 4,096 values within ±2¹⁵.

`standardise` turns the values into Q8 scores z within ±2,047, whose squares sum to less than
2²⁹. `stats` is a scratch array with the fields below.
"""

from array import array

from anywear_core.fixed import log2, sqrt
from anywear_core.native import const, ptr32, viper

CENTRE = const(0)
SPREAD = const(1)  # 16 × the deviation
REFLECTIONS = const(2)  # ten, in Q14
PREDICTORS = const(12)  # ten, in Q10
SPECTRUM = const(22)  # eight amplitudes
SCRATCH = const(30)
STATS_INTS = const(54)

ALL = const(1024)  # Q10: a share

_GAIN = const(1 << 22)  # over 16 × a deviation, the Q10 gain that gives Q8 scores
_SCORE_LIMIT = const(2047)
_LEVELS = const(16)  # of the entropy's histogram
_LAGS = const(12)  # room for the autocorrelations of the highest order
_REFLECTION_ONE = const(1 << 14)
_REFLECTION_ROUND = const(1 << 13)
_NOISE_FLOOR = const(64)  # Q14: 0.4 % of the power keeps smooth series well posed
_PHASES = const(64)  # in the table of cosines
_BLOCK = const(16)  # samples in each transform of the spectrum
_BINS = const(8)

# 1024 cos(2π k / 64)
_QUARTER = (1024, 1019, 1004, 980, 946, 903, 851, 792, 724, 650, 569, 483, 392, 297, 200, 100, 0)
_HALF = _QUARTER + tuple([-_QUARTER[15 - k] for k in range(15)])
COSINES = array("i", _HALF + tuple([-value for value in _HALF]))


@viper
def standardise(values: ptr32, length: int, stats: ptr32) -> None:
    total = length >> 1
    for index in range(length):
        total += values[index]
    centre = total // length
    peak = 0
    for index in range(length):
        value = (values[index] - centre) << 8
        values[index] = value
        peak |= value ^ (value >> 31)
    shift = 0
    while peak >> shift >> 9:  # 4,096 squares of 9 bits stay within 2³⁰
        shift += 1
    squares = 0
    for index in range(length):
        value = (values[index] + (1 << shift >> 1)) >> shift
        values[index] = value
        squares += value * value
    spread = int(sqrt(squares // length << 8)) + 1
    gain = _GAIN // spread
    for index in range(length):
        value = (values[index] * gain + (1 << 9)) >> 10
        if value > _SCORE_LIMIT:
            value = _SCORE_LIMIT
        elif value < -_SCORE_LIMIT:
            value = -_SCORE_LIMIT
        values[index] = value
    stats[CENTRE] = centre
    stats[SPREAD] = spread << shift >> 8


@viper
def crossings(values: ptr32, length: int) -> int:
    """The Q10 share of steps that change sign."""
    count = 0
    for index in range(1, length):
        if values[index] ^ values[index - 1] < 0:
            count += ALL
    return count // length


@viper
def entropy(z: ptr32, length: int, stats: ptr32) -> int:
    """Q8 bits, over sixteen bins of half a deviation."""
    for index in range(SCRATCH, SCRATCH + _LEVELS):
        stats[index] = 0
    for index in range(length):
        place = (z[index] >> 7) + _LEVELS // 2
        if place < 0:
            place = 0
        elif place >= _LEVELS:
            place = _LEVELS - 1
        stats[SCRATCH + place] += 1
    total = 0
    for index in range(SCRATCH, SCRATCH + _LEVELS):
        if stats[index]:
            total += stats[index] * int(log2(stats[index]))
    return int(log2(length)) - total // length


@viper
def autoregress(z: ptr32, length: int, order: int, stats: ptr32) -> None:
    """Schur's recursion on the autocorrelations. Unlike Levinson's, its terms stay within ±1."""
    forward = SCRATCH
    backward = SCRATCH + _LAGS
    unit = 1
    for lag in range(order + 1):
        total = 0
        for index in range(lag, length):
            total += z[index] * z[index - lag]
        if lag == 0:
            unit = (total >> 14) + 1
        stats[forward + lag] = total // unit
        stats[backward + lag] = total // unit
    stats[backward] += _NOISE_FLOOR
    for stage in range(order):
        reflection = 0
        if stats[backward] > 0:
            reflection = (stats[forward + stage + 1] << 14) // stats[backward]
        if reflection > _REFLECTION_ONE or reflection < -_REFLECTION_ONE:
            reflection = 0
        stats[REFLECTIONS + stage] = reflection
        for lag in range(order - stage):
            ahead = stats[forward + stage + 1 + lag]
            behind = stats[backward + lag]
            explained = (reflection * behind + _REFLECTION_ROUND) >> 14
            stats[forward + stage + 1 + lag] = ahead - explained
            stats[backward + lag] = behind - ((reflection * ahead + _REFLECTION_ROUND) >> 14)
        for index in range((stage + 1) >> 1):
            early = stats[PREDICTORS + index]
            late = stats[PREDICTORS + stage - 1 - index]
            stats[PREDICTORS + index] = early - ((reflection >> 2) * late >> 12)
            stats[PREDICTORS + stage - 1 - index] = late - ((reflection >> 2) * early >> 12)
        stats[PREDICTORS + stage] = reflection >> 4


@viper
def amplitude(z: ptr32, at: int, count: int, cycles: int, cosines: ptr32) -> int:
    """|Σ z exp(2πi × cycles × n / 64)| / count in Q11, over up to 128 scores from `at`."""
    real = 0
    imaginary = 0
    phase = 0
    for index in range(at, at + count):
        real += z[index] * cosines[phase & (_PHASES - 1)]
        imaginary += z[index] * cosines[(phase + _PHASES // 4) & (_PHASES - 1)]
        phase += cycles
    real = real // count >> 7
    imaginary = imaginary // count >> 7
    return int(sqrt(real * real + imaginary * imaginary))


@viper
def spectrum(z: ptr32, length: int, cosines: ptr32, stats: ptr32) -> None:
    """The mean amplitude, over blocks of 16 scores, at 1/16 to 8/16 of the sampling rate."""
    blocks = length // _BLOCK
    for index in range(_BINS):
        total = 0
        for block in range(blocks):
            total += int(amplitude(z, block * _BLOCK, _BLOCK, 4 * index + 4, cosines))
        stats[SPECTRUM + index] = total // blocks + 1


@viper
def central_frequency(stats: ptr32, is_median: int) -> int:
    """The mean or median of the amplitude spectrum, in 1/4096 of the sampling rate."""
    total = 0
    moment = 0
    for index in range(_BINS):
        total += stats[SPECTRUM + index]
        moment += stats[SPECTRUM + index] * (index + 1)
    if is_median == 0:
        return (moment << 8) // total
    total >>= 1
    index = 0
    while total > stats[SPECTRUM + index]:
        total -= stats[SPECTRUM + index]
        index += 1
    return (index << 8) + 128 + (total << 8) // stats[SPECTRUM + index]
