"""Integer stand-ins for square root, logarithm and unit vectors."""

from anywear_core.native import const, ptr32, viper
from anywear_core.units import ONE

_LOG_BEND = const(89)  # Q8: log₂(1 + x) ≈ x + 0.348 x (1 - x), from 0 to 1
_GUESS = const(34900)  # Q14: 1 / √x ≈ 2.13 - 1.2 x, to within 9 % from 1/4 to 1
_GUESS_SLOPE = const(19700)


@viper
def sqrt(value: int) -> int:
    """floor(√value), for 0 ≤ value < 2³⁰."""
    root = 0
    bit = 1 << 28
    while bit > value:
        bit >>= 2
    while bit:
        trial = root + bit
        root >>= 1
        if value >= trial:
            value -= trial
            root += bit
        bit >>= 2
    return root


@viper
def log2(value: int) -> int:
    """256 log₂(value) to within 4, for 1 ≤ value < 2³⁰."""
    exponent = 0
    while value >> exponent > 1:
        exponent += 1
    fraction = (value << (29 - exponent) >> 21) - 256
    return (exponent << 8) + fraction + (fraction * (256 - fraction) * _LOG_BEND >> 16)


@viper
def normalise(values: ptr32, first: int, count: int) -> int:
    """Scale up to four ints, each below 2³⁰, to a Q15 unit vector. Returns 0 if all are zero."""
    end = first + count
    peak = 0
    index = first
    while index < end:
        sign = values[index] >> 31
        peak |= (values[index] ^ sign) - sign
        index += 1
    if peak == 0:
        return 0
    up = 0
    down = 0
    while peak << up >> 14 == 0:
        up += 1
    while peak >> down >> 15:
        down += 1
    squares = 0  # each term is at most 2²⁸
    while index > first:
        index -= 1
        value = values[index] << up >> down
        values[index] = value
        squares += value * value >> 2
    down = 15
    if squares >> 28 == 0:
        squares <<= 2
        down = 14
    squares >>= 14  # Q16, from 1/4 to 1
    gain = _GUESS - (squares * _GUESS_SLOPE >> 16)
    for _ in range(3):  # Newton's method, since a Cortex-M0 cannot divide
        gain += (gain * (ONE - ((gain * squares >> 15) * gain >> 14)) + ONE) >> 16
    while index < end:
        values[index] = ((values[index] * gain >> (down - 1)) + 1) >> 1
        index += 1
    return 1


def dot_product(first: ptr32, a: int, second: ptr32, b: int) -> int:
    """Of two vectors, the second of them a Q15 unit vector and the first no longer than one."""
    return (
        first[a] * (second[b] >> 1)
        + first[a + 1] * (second[b + 1] >> 1)
        + first[a + 2] * (second[b + 2] >> 1)
    ) >> 14
