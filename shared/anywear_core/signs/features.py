"""Wu's features of one sign (his tables 7.1 and 7.2). Only the listed ones are computed.

A feature is three bytes: channel, kind, order. Channels 0 to 7 are the three axes and the length
of acceleration, then of angular rate; the muscles follow. Sizes are 256 log₂, shares are Q10,
and every value lies within ±2¹⁴. The plain formulas are in `anywear.signs.reference`.
"""

from anywear_core.features import compress
from anywear_core.fixed import log2, sqrt
from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.signs import CHANNELS, PER_STEP
from anywear_core.signs.series import (
    ALL,
    CENTRE,
    PREDICTORS,
    REFLECTIONS,
    SPREAD,
    amplitude,
    autoregress,
    central_frequency,
    crossings,
    entropy,
    spectrum,
    standardise,
)
from anywear_core.units import LIMIT

MOTION_CHANNELS = const(8)
MOTION_INTS = const(6)  # a step

# These read the values as they are,
MEAN_ABSOLUTE = const(0)
MAGNITUDE_AREA = const(1)
ZERO_CROSSINGS = const(2)
WILLISON = const(3)  # the share of steps larger than 4 × 2.5^order counts
# and these read them standardised.
MEAN = const(4)
INTEGRAL = const(5)
DEVIATION = const(6)
VARIANCE = const(7)
ROOT_MEAN_SQUARE = const(8)
MEAN_CROSSINGS = const(9)
SKEWNESS = const(10)
KURTOSIS = const(11)
HISTOGRAM = const(12)  # the share within half a deviation of the mean
ENTROPY = const(13)
FOURIER = const(14)  # the amplitude at (order + 1) × 0.39 Hz
REFLECTION = const(15)
AUTOREGRESSION = const(16)
MEAN_FREQUENCY = const(17)
MEDIAN_FREQUENCY = const(18)

MOTION_ORDER = const(10)
MUSCLE_ORDER = const(4)

_VALUE_LIMIT = const(16383)
_LEAST_STEP = const(32)  # four counts
_CENTRAL = const(64)  # Q8: the square of half a deviation
_KNEE = const(1024)
_LEAST_SPREAD = const(16)  # these two keep logarithms off zero
_LEAST_AMPLITUDE = const(32)


@viper
def load_motion(motion: ptr32, steps: int, first: int, count: int, channel: int, out: ptr32) -> int:
    """Copy `count` steps out of a ring of `steps`. Returns the number of values."""
    axis = channel & 3
    for index in range(count):
        at = (first + index) % steps * MOTION_INTS + 3 * (channel >> 2)
        if axis < 3:
            out[index] = motion[at + axis]
        else:
            squares = 0
            for offset in range(at, at + 3):
                squares += motion[offset] * motion[offset] >> 2
            length = int(sqrt(squares)) << 1
            if length > LIMIT:
                length = LIMIT
            out[index] = length
    return count


@viper
def load_muscle(
    muscles: ptr8, emg: ptr32, steps: int, first: int, count: int, channel: int, out: ptr32
) -> int:
    stride = 2 * emg[CHANNELS]
    size = steps * emg[PER_STEP] * stride
    at = first % steps * emg[PER_STEP] * stride + 2 * channel
    length = count * emg[PER_STEP]
    for index in range(length):
        out[index] = (muscles[at] | muscles[at + 1] << 8) - (1 << 15)
        at += stride
        if at >= size:
            at -= size
    return length


@viper
def of_values(values: ptr32, length: int, kind: int, order: int) -> int:
    if kind == ZERO_CROSSINGS:
        return int(crossings(values, length))
    total = 0
    if kind == WILLISON:
        least = _LEAST_STEP
        for _ in range(order):
            least = least * 5 >> 1
        for index in range(1, length):
            change = values[index] - values[index - 1]
            if change > least or change + least < 0:
                total += ALL
        return total // length
    for index in range(length):
        value = values[index]
        if value < 0:
            value = 0 - value
        total += value
    area = int(log2(total + length))
    if kind == MAGNITUDE_AREA:
        return area
    return area - int(log2(length))


@viper
def of_size(stats: ptr32, length: int, kind: int) -> int:
    centre = stats[CENTRE]
    if kind == MEAN:
        return centre >> 1
    if kind == INTEGRAL:
        return centre * length >> 7
    spread = stats[SPREAD]
    if kind == ROOT_MEAN_SQUARE:
        centre <<= 4
        if centre < 0:
            centre = 0 - centre
        shift = 0
        while (centre | spread) >> shift >> 14:
            shift += 1
        centre >>= shift
        spread >>= shift
        spread = int(sqrt(centre * centre + spread * spread)) << shift
    size = int(log2(spread + _LEAST_SPREAD))
    if kind == VARIANCE:
        return 2 * size
    return size


@viper
def of_shape(z: ptr32, length: int, kind: int) -> int:
    total = 0
    for index in range(length):
        square = z[index] * z[index] >> 8
        if kind == SKEWNESS:
            total += square * z[index] >> 6
        elif kind == KURTOSIS:
            total += square * square >> 6
        elif square < _CENTRAL:
            total += ALL
    total //= length
    if kind == HISTOGRAM:
        return total
    return int(compress(total, _KNEE))


@viper
def of_scores(z: ptr32, length: int, kind: int, order: int, cosines: ptr32, stats: ptr32) -> int:
    if kind <= ROOT_MEAN_SQUARE:
        return int(of_size(stats, length, kind))
    if kind == MEAN_CROSSINGS:
        return int(crossings(z, length))
    if kind <= HISTOGRAM:
        return int(of_shape(z, length, kind))
    if kind == ENTROPY:
        return int(entropy(z, length, stats))
    if kind == FOURIER:
        share = int(amplitude(z, 0, length, order + 1, cosines))
        return int(log2(share + _LEAST_AMPLITUDE)) + int(log2(stats[SPREAD] + _LEAST_SPREAD))
    if kind == REFLECTION:
        return stats[REFLECTIONS + order] >> 4
    if kind == AUTOREGRESSION:
        return stats[PREDICTORS + order]
    return int(central_frequency(stats, kind - MEAN_FREQUENCY))


@viper
def describe(
    values: ptr32, length: int, channel: int, listing: ptr8, count: int,
    cosines: ptr32, stats: ptr32, out: ptr32,
) -> None:  # fmt: skip
    """Fill in those of the `count` listed features that belong to this channel."""
    kinds = 0
    for index in range(count):
        if listing[3 * index] == channel:
            kind = listing[3 * index + 1]
            kinds |= 1 << kind
            if kind < MEAN:
                out[index] = int(of_values(values, length, kind, listing[3 * index + 2]))
    if kinds >> MEAN:
        standardise(values, length, stats)
    if (kinds >> REFLECTION) & 3:
        order = MOTION_ORDER
        if channel >= MOTION_CHANNELS:
            order = MUSCLE_ORDER
        autoregress(values, length, order, stats)
    if kinds >> MEAN_FREQUENCY:
        spectrum(values, length, cosines, stats)
    for index in range(count):
        kind = listing[3 * index + 1]
        if listing[3 * index] == channel and kind >= MEAN:
            value = int(of_scores(values, length, kind, listing[3 * index + 2], cosines, stats))
            if value > _VALUE_LIMIT:
                value = _VALUE_LIMIT
            elif value + _VALUE_LIMIT < 0:
                value = 0 - _VALUE_LIMIT
            out[index] = value
