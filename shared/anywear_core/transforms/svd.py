"""Yurtman's SVD transform: every sensor along the principal axes of the window's joint data.

One-sided Jacobi: each pair of axes is turned until the two are uncorrelated and the stronger
comes first. Each axis is then signed so that its third moment is positive. Acceleration counts
half, which gives the three sensors about the same spread in the chain's units.
"""

from anywear_core.fixed import normalise
from anywear_core.frame import FRAME_MAG
from anywear_core.native import const, ptr32, viper
from anywear_core.transforms.vectors import copy_columns
from anywear_core.units import ONE, ROUND

CHANNEL_COUNT = 9

_SWEEPS = const(4)  # convergence is quadratic


@viper
def headroom(channels: ptr32, length: int, u: int, v: int) -> int:
    """The shift that brings two axes, counted twice, within 10 bits: 375 products fit 2²⁹."""
    peak = 0
    for sensor in range(3):
        for at in range(3 * sensor * length, (3 * sensor + 1) * length):
            peak |= channels[at + u] ^ (channels[at + u] >> 31)
            peak |= channels[at + v] ^ (channels[at + v] >> 31)
    shift = 0
    while peak << 1 >> shift >> 10:
        shift += 1
    return shift


@viper
def decorrelate(channels: ptr32, length: int, u: int, v: int, work: ptr32) -> None:
    """Turn the axes at offsets u and v about the third."""
    shift = int(headroom(channels, length, u, v))
    half = 1 << shift >> 1
    work[0] = work[1] = 0
    for sensor in range(3):
        weight = 1 + ((sensor + 1) >> 1)
        for at in range(3 * sensor * length, (3 * sensor + 1) * length):
            x = (channels[at + u] * weight + half) >> shift
            y = (channels[at + v] * weight + half) >> shift
            work[0] += x * x - y * y
            work[1] += 2 * x * y
    normalise(work, 0, 2)  # the cosine and sine of twice the angle
    if work[0] >= 0:
        work[0] += ONE
    else:
        doubled_cosine = work[0]
        work[0] = work[1]
        work[1] = ONE - doubled_cosine
    normalise(work, 0, 2)
    cosine = work[0]
    sine = work[1]
    for sensor in range(3):
        for at in range(3 * sensor * length, (3 * sensor + 1) * length):
            x = channels[at + u]
            y = channels[at + v]
            channels[at + u] = (x * cosine + y * sine + ROUND) >> 15
            channels[at + v] = (y * cosine - x * sine + ROUND) >> 15


@viper
def fix_sign(channels: ptr32, length: int, axis: int) -> None:
    shift = int(headroom(channels, length, axis, axis))
    half = 1 << shift >> 1
    cubes = 0
    for sensor in range(3):
        weight = 1 + ((sensor + 1) >> 1)
        for at in range(3 * sensor * length + axis, (3 * sensor + 1) * length + axis):
            x = (channels[at] * weight + half) >> shift
            cubes += (x * x * x + 256) >> 9
    if cubes < 0:
        for sensor in range(3):
            for at in range(3 * sensor * length + axis, (3 * sensor + 1) * length + axis):
                channels[at] = 0 - channels[at]


@viper
def apply(window: ptr32, length: int, channels: ptr32, wanted: int, work: ptr32) -> None:
    copy_columns(window, length, 0, 6, channels, 0)
    copy_columns(window, length, FRAME_MAG, 3, channels, 6 * length)
    for _ in range(_SWEEPS):
        decorrelate(channels, length, 0, length, work)
        decorrelate(channels, length, 0, 2 * length, work)
        decorrelate(channels, length, length, 2 * length, work)
    for axis in range(3):
        fix_sign(channels, length, axis * length)
