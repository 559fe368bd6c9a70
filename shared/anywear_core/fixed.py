"""Integer stand-ins for square root, logarithm and unit vectors."""

from anywear_core.native import ptr32, viper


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
    """256 log₂(value) to within 3, for 1 ≤ value < 2³⁰."""
    exponent = 0
    while value >> exponent > 1:
        exponent += 1
    fraction = (value << (29 - exponent) >> 21) - 256
    return (exponent << 8) + fraction + (fraction * (256 - fraction) * 89 >> 16)


@viper
def normalise(values: ptr32, first: int, count: int) -> int:
    """Scale up to four ints, each below 2³⁰, to a Q15 unit vector. Returns 0 if all are zero."""
    peak = 0
    for index in range(first, first + count):
        value = values[index]
        if value < 0:
            value = 0 - value
        peak |= value
    if peak == 0:
        return 0
    up = 0
    down = 0
    while peak << up >> 14 == 0:
        up += 1
    while peak >> down >> 16:
        down += 1
    squares = 0  # each term is below 2²⁸
    for index in range(first, first + count):
        value = values[index] << up >> down
        values[index] = value
        squares += (value >> 1) * (value >> 1) >> 2
    quarter_norm = int(sqrt(squares))
    for index in range(first, first + count):
        values[index] = ((values[index] << 13) + (quarter_norm >> 1)) // quarter_norm
    return 1
