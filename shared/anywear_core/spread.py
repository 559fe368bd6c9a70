"""Means and distances of series of vectors. A vector is three neighbouring ints within ±2¹⁵.

A series starts at an offset, and its vectors are `step` ints apart.
"""

from anywear_core.fixed import sqrt
from anywear_core.native import ptr32, viper
from anywear_core.units import WHOLE


@viper
def average(values: ptr32, at: int, step: int, count: int, out: ptr32, to: int) -> None:
    """Write the mean of a series to out[to:to + 3]."""
    x = y = z = count >> 1
    end = at + step * count
    while at < end:
        x += values[at]
        y += values[at + 1]
        z += values[at + 2]
        at += step
    out[to] = x // count
    out[to + 1] = y // count
    out[to + 2] = z // count


@viper
def distance(
    values: ptr32, at: int, others: ptr32, other: int, step: int, other_step: int, count: int
) -> int:
    """The root mean square distance between two series of at least four vectors."""
    total = shift = 0
    end = at + step * count
    while at < end:
        gap = (values[at] - others[other]) >> 2
        squares = gap * gap
        gap = (values[at + 1] - others[other + 1]) >> 2
        squares += gap * gap
        gap = (values[at + 2] - others[other + 2]) >> 2
        total += (squares + gap * gap) >> shift
        if total >> 27:  # the sum floats, since it must resolve noise and bear full scale
            total >>= 4
            shift += 4
        at += step
        other += other_step
    return int(sqrt((total << 2) // count << 2)) << (shift >> 1)


@viper
def spread(values: ptr32, at: int, step: int, count: int, mean: ptr32, to: int) -> int:
    """The root mean square distance of a series from its mean, which goes to mean[to:to + 3]."""
    average(values, at, step, count, mean, to)
    return int(distance(values, at, mean, to, step, 0, count))


@viper
def likeness(apart: int, usual: int) -> int:
    """The Q8 correlation of two series that lie `apart`, if each has the spread `usual`."""
    ratio = (apart << 8) // (usual + 1)
    if ratio > 4 * WHOLE:
        ratio = 4 * WHOLE
    return WHOLE - (ratio * ratio >> 9)


@viper
def move(source: ptr32, start: int, end: int, target: ptr32, at: int) -> int:
    """Copy source[start:end] to `at`, first int first, and return where the copy ends."""
    while start < end:
        target[at] = source[start]
        start += 1
        at += 1
    return at
