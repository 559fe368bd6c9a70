"""Finds axes in a window's own motion: up, forward and lateral."""

from anywear_core.fixed import normalise
from anywear_core.native import const, ptr32, viper
from anywear_core.transforms import CHANNEL_LIMIT
from anywear_core.transforms.vectors import headroom, mean, rotate
from anywear_core.units import ONE, ROUND

# Q7: the lines that stand in for a hypotenuse, by the weights of its larger and smaller side.
_SHALLOW_SMALL = const(20)
_STEEP_LARGE = const(108)
_STEEP_SMALL = const(71)
_LEAK = const(4)  # forgets in 0.64 s, since a tilt error grows without bound when integrated


def level(channels: ptr32, at: int, length: int, series: int, work: ptr32) -> None:
    """Turn the series from `at` onto up, forward and lateral.

    Up is the mean of the first series. Lateral is where the last varies most, across that.
    """
    for axis in range(3):
        work[axis] = mean(channels, at + axis * length, length)
    _complete_axes(work)
    for index in range(series):
        rotate(channels, work, at + 3 * index * length, length, 1, length)
    cosine, sine = _principal_axis(channels, at + (3 * series - 2) * length, length, work)
    work[0], work[1], work[2] = ONE, 0, 0
    work[3], work[4], work[5] = 0, sine, -cosine
    work[6], work[7], work[8] = 0, cosine, sine
    for index in range(series):
        rotate(channels, work, at + 3 * index * length, length, 1, length)


def _complete_axes(rows: ptr32) -> None:
    """Make a Q15 rotation matrix whose first row lies along the one given."""
    if not normalise(rows, 0, 3):
        rows[0] = ONE
    x, y, z = rows[0], rows[1], rows[2]
    if x * x > z * z:  # any perpendicular will do; this one is never short
        rows[3], rows[4], rows[5] = -y, x, 0
    else:
        rows[3], rows[4], rows[5] = 0, -z, y
    normalise(rows, 3, 3)
    rows[6] = (y * rows[5] - z * rows[4]) >> 15
    rows[7] = (z * rows[3] - x * rows[5]) >> 15
    rows[8] = (x * rows[4] - y * rows[3]) >> 15


def _principal_axis(channels: ptr32, at: int, length: int, work: ptr32) -> "tuple[int, int]":
    """The Q15 direction in which two channels vary most, signed so that the skew is positive."""
    work[2], work[3] = mean(channels, at, length), mean(channels, at + length, length)
    shift = headroom(channels, at, length, work[2])
    shift = max(shift, headroom(channels, at + length, length, work[3]))
    work[0] = work[1] = 0
    _moments(channels, work, at, length, shift)
    normalise(work, 4, 2)  # the cosine and sine of twice the angle
    if work[4] >= 0:
        work[0], work[1] = ONE + work[4], work[5]
    else:
        work[0], work[1] = work[5], ONE - work[4]
    normalise(work, 0, 2)
    sign = -1 if _moments(channels, work, at, length, shift) < 0 else 1
    return sign * work[0], sign * work[1]


@viper
def _moments(channels: ptr32, work: ptr32, at: int, length: int, shift: int) -> int:
    """Of two channels about the centres in work[2:4]: their skew along work[0:2].

    Σ(u² - v²) and Σ2uv go to work[4:6].
    """
    skew = work[4] = work[5] = 0
    end = at + length
    while at < end:
        u = ((channels[at] << 4) - work[2]) >> shift
        v = ((channels[at + length] << 4) - work[3]) >> shift
        work[4] += u * u - v * v
        work[5] += 2 * u * v
        along = (u * work[0] + v * work[1] + ROUND) >> 15
        skew += (along * along >> 12) * along
        at += 1
    return skew


@viper
def hypotenuse(channels: ptr32, length: int, first: int, second: int, target: int) -> None:
    """√(a² + b²) of two channels to within 1.3 %, as the higher of two straight lines."""
    step = length
    while step:
        step -= 1
        large = channels[first * length + step]
        small = channels[second * length + step]
        large = (large ^ (large >> 31)) - (large >> 31)
        small = (small ^ (small >> 31)) - (small >> 31)
        if small > large:
            large, small = small, large
        slope = (large << 7) + _SHALLOW_SMALL * small
        steep = _STEEP_LARGE * large + _STEEP_SMALL * small
        if steep > slope:
            slope = steep
        channels[target * length + step] = (slope + 64) >> 7


@viper
def integrate(channels: ptr32, length: int, source: int, target: int) -> None:
    """A quarter of the running sum about the mean. It slowly forgets."""
    source *= length
    target *= length
    centre = int(mean(channels, source, length))
    total = 0  # 64 times the result; below 2²⁸
    while length:
        rate = (channels[source] << 4) - centre
        value = (total + (rate >> 1)) >> 6
        total += rate - (total >> _LEAK)
        if (value ^ (value >> 31)) > CHANNEL_LIMIT - 1:
            value = (CHANNEL_LIMIT - 1) ^ (value >> 31)
        channels[target] = value
        source += 1
        target += 1
        length -= 1
