"""Steps that several transforms share. Three channels in a row make a series of vectors.

No vector is longer than 56,755 (full scale on all axes), so its product with a Q15 unit vector
stays below 2³¹.
"""

from anywear_core.fixed import sqrt
from anywear_core.native import const, ptr32, viper

_FRAME_INTS = const(13)
_FRAME_QUATERNION = const(6)
_ROUND = const(1 << 14)


@viper
def copy_columns(window: ptr32, length: int, column: int, count: int, out: ptr32, at: int) -> None:
    """Copy `count` neighbouring ints of every frame into as many channels, from offset `at`."""
    for first in range(column, column + count):
        for source in range(first, length * _FRAME_INTS, _FRAME_INTS):
            out[at] = window[source]
            at += 1


@viper
def rotate(channels: ptr32, at: int, length: int, matrix: ptr32) -> None:
    """Multiply the one vector whose x is at `at` by a Q15 matrix, given by rows."""
    x = channels[at]
    y = channels[at + length]
    z = channels[at + 2 * length]
    for row in range(0, 9, 3):
        channels[at] = (matrix[row] * x + matrix[row + 1] * y + matrix[row + 2] * z + _ROUND) >> 15
        at += length


@viper
def to_earth(window: ptr32, length: int, channels: ptr32, series: int, matrix: ptr32) -> None:
    """Turn the first `series` series of vectors by each frame's own quaternion."""
    for step in range(length):
        at = step * _FRAME_INTS + _FRAME_QUATERNION
        w = window[at]
        x = window[at + 1]
        y = window[at + 2]
        z = window[at + 3]
        matrix[0] = (w * w + x * x - y * y - z * z) >> 15
        matrix[1] = (x * y - w * z) >> 14
        matrix[2] = (x * z + w * y) >> 14
        matrix[3] = (x * y + w * z) >> 14
        matrix[4] = (w * w - x * x + y * y - z * z) >> 15
        matrix[5] = (y * z - w * x) >> 14
        matrix[6] = (x * z - w * y) >> 14
        matrix[7] = (y * z + w * x) >> 14
        matrix[8] = (w * w - x * x - y * y + z * z) >> 15
        for index in range(series):
            rotate(channels, 3 * index * length + step, length, matrix)


@viper
def mean(channels: ptr32, at: int, length: int) -> int:
    """16 times the mean of the channel at `at`."""
    total = 0
    for index in range(at, at + length):
        total += channels[index]
    return (total << 4) // length


@viper
def magnitude(channels: ptr32, length: int, first: int, count: int, target: int) -> None:
    """The length of the vectors that `count` channels from `first` make up."""
    for step in range(length):
        squares = 0  # a quarter of the sum, to stay below 2³⁰
        at = first * length + step
        for _ in range(count):
            value = channels[at]
            squares += (value >> 1) * (value - (value >> 1))
            at += length
        channels[target * length + step] = int(sqrt(squares)) << 1
