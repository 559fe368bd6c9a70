"""Finds axes in a window's own motion: up, forward and lateral."""

from anywear_core.fixed import normalise
from anywear_core.native import const, ptr32, viper
from anywear_core.transforms.vectors import mean, rotate

_ONE = const(1 << 15)
_ROUND = const(1 << 14)
_CHANNEL_LIMIT = const(65535)


@viper
def stand_upright(channels: ptr32, at: int, length: int, series: int, work: ptr32) -> None:
    """Turn the series from `at` so that the mean of the first lies along their first axis."""
    for axis in range(3):
        work[axis] = int(mean(channels, at + axis * length, length))
    if int(normalise(work, 0, 3)) == 0:
        work[0] = _ONE
    x = work[0]
    y = work[1]
    z = work[2]
    if x * x > z * z:  # any perpendicular will do; this one is never short
        work[3] = 0 - y
        work[4] = x
        work[5] = 0
    else:
        work[3] = 0
        work[4] = 0 - z
        work[5] = y
    normalise(work, 3, 3)
    work[6] = (y * work[5] - z * work[4]) >> 15
    work[7] = (z * work[3] - x * work[5]) >> 15
    work[8] = (x * work[4] - y * work[3]) >> 15
    for index in range(series):
        first = at + 3 * index * length
        for vector in range(first, first + length):
            rotate(channels, vector, length, work)


@viper
def find_principal_axis(channels: ptr32, at: int, length: int, work: ptr32) -> None:
    """The Q15 direction in which two channels vary most, signed so that the skew is positive."""
    mean_u = int(mean(channels, at, length))
    mean_v = int(mean(channels, at + length, length))
    peak = 0
    for index in range(at, at + length):
        u = (channels[index] << 4) - mean_u
        v = (channels[index + length] << 4) - mean_v
        peak |= (u ^ (u >> 31)) | (v ^ (v >> 31))  # the highest bit of either size
    shift = 0
    while peak >> shift >> 11:  # 125 squares of 11 bits stay below 2²⁹
        shift += 1
    work[0] = work[1] = 0
    for index in range(at, at + length):
        u = ((channels[index] << 4) - mean_u) >> shift
        v = ((channels[index + length] << 4) - mean_v) >> shift
        work[0] += u * u - v * v
        work[1] += 2 * u * v
    normalise(work, 0, 2)  # the cosine and sine of twice the angle
    if work[0] >= 0:
        work[0] += _ONE
    else:
        doubled_cosine = work[0]
        work[0] = work[1]
        work[1] = _ONE - doubled_cosine
    normalise(work, 0, 2)
    skew = 0
    for index in range(at, at + length):
        u = ((channels[index] << 4) - mean_u) >> shift
        v = ((channels[index + length] << 4) - mean_v) >> shift
        along = (u * work[0] + v * work[1] + _ROUND) >> 15
        skew += (along * along >> 11) * along
    if skew < 0:
        work[0] = 0 - work[0]
        work[1] = 0 - work[1]


@viper
def face(channels: ptr32, at: int, length: int, cosine: int, sine: int) -> None:
    """Turn two horizontal channels so that the second lies along (cosine, sine)."""
    for index in range(at, at + length):
        u = channels[index]
        v = channels[index + length]
        channels[index] = (u * sine - v * cosine + _ROUND) >> 15
        channels[index + length] = (u * cosine + v * sine + _ROUND) >> 15


@viper
def integrate(channels: ptr32, length: int, source: int, target: int, leak: int) -> None:
    """A quarter of the running sum about the mean. Each step forgets 2^-leak of it."""
    centre = int(mean(channels, source * length, length))
    total = 0  # 64 times the result; below 2²⁸
    for step in range(length):
        rate = (channels[source * length + step] << 4) - centre
        value = (total + (rate >> 1)) >> 6
        total += rate - (total >> leak)
        if value > _CHANNEL_LIMIT:
            value = _CHANNEL_LIMIT
        elif value + _CHANNEL_LIMIT < 0:
            value = 0 - _CHANNEL_LIMIT
        channels[target * length + step] = value
