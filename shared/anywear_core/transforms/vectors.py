"""Steps that several transforms share. Three channels in a row make a series of vectors.

No vector is longer than 56,755 (full scale on all axes), so its product with a Q15 unit vector
stays below 2³¹.
"""

from anywear_core.frame import FRAME_INTS, FRAME_QUATERNION
from anywear_core.native import ptr32, viper
from anywear_core.units import ROUND


@viper
def copy_columns(window: ptr32, length: int, column: int, count: int, out: ptr32, at: int) -> None:
    """Copy `count` neighbouring ints of every frame into as many channels, from offset `at`."""
    while count:
        source = column
        end = at + length
        while at < end:
            out[at] = window[source]
            source += FRAME_INTS
            at += 1
        column += 1
        count -= 1


@viper
def rotate(channels: ptr32, matrix: ptr32, at: int, length: int, stride: int, count: int) -> None:
    """Multiply `count` vectors, whose x are `stride` apart from `at`, by a Q15 matrix's rows."""
    while count:
        x = channels[at]
        y = channels[at + length]
        z = channels[at + length + length]
        channels[at] = (matrix[0] * x + matrix[1] * y + matrix[2] * z + ROUND) >> 15
        channels[at + length] = (matrix[3] * x + matrix[4] * y + matrix[5] * z + ROUND) >> 15
        z = (matrix[6] * x + matrix[7] * y + matrix[8] * z + ROUND) >> 15
        channels[at + length + length] = z
        at += stride
        count -= 1


@viper
def to_earth(window: ptr32, length: int, channels: ptr32, series: int, matrix: ptr32) -> None:
    """Turn the first `series` series of vectors by each frame's own quaternion."""
    step = 0
    while step < length:
        at = step * FRAME_INTS + FRAME_QUATERNION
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
        rotate(channels, matrix, step, length, 3 * length, series)
        step += 1


@viper
def mean(channels: ptr32, at: int, length: int) -> int:
    """16 times the mean of the channel at `at`."""
    total = 0
    end = at + length
    while at < end:
        total += channels[at]
        at += 1
    return (total << 4) // length


@viper
def headroom(channels: ptr32, at: int, length: int, centre: int) -> int:
    """The shift that brings 16 × value - centre within 11 bits: 125 squares then fit in 29."""
    peak = 0
    end = at + length
    while at < end:
        value = (channels[at] << 4) - centre
        peak |= value ^ (value >> 31)
        at += 1
    shift = 0
    while peak >> shift >> 11:
        shift += 1
    return shift
