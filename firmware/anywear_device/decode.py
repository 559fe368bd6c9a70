"""FIFO frames to calibrated samples, and the watch for rest that tracks the gyroscope's bias.

Both work on one table of ints, with a row for each of the six axes and three ints after the rows.
"""

from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.units import BYTE_ZERO, LIMIT, SAMPLE_INTS

# A row. The first four are set by `probe`; the others are running figures.
_HIGH_AT = const(0)  # where the frame has this axis's high byte
_LOW_AT = const(1)
_GAIN = const(2)  # Q14 chain units per count, signed; count × gain is within ±2^30
_OFFSET = const(3)  # chain units
_RESTING = const(4)  # the value when this axis last moved
_SUM = const(5)  # of _REST_LOOKS values within ±2^15
_ROW = const(6)
_REPEATS = const(36)  # frames in a row that equal the one before
_DIGEST = const(37)  # of that frame: base 5, so below 2^27
_LOOKS = const(38)  # samples in the sums

_REST_LOOKS = const(16)  # from 5 to 10 s
_REST_ACCEL = const(40)  # ±0.2 m/s²
_REST_GYRO = const(12)  # ±0.015 rad/s
# Models are trained to bear a small bias, and a wearer's slow sway looks like one: leave it.
_LEAST_BIAS = const(20)  # 0.025 rad/s
_MOST_BIAS = const(280)  # 20 °/s, the worst that an MPU-6050 may have; more is a steady turn


@viper
def decode(frames: ptr8, frame_bytes: int, count: int, table: ptr32, samples: ptr32) -> int:
    """Fill the first six ints of `count` samples. Returns the longest run of repeated frames."""
    end = SAMPLE_INTS * count
    for axis in range(6):
        high = table[_ROW * axis + _HIGH_AT]
        low = table[_ROW * axis + _LOW_AT]
        gain = table[_ROW * axis + _GAIN]
        offset = table[_ROW * axis + _OFFSET]
        out = axis
        while out < end:
            value = ((frames[high] ^ BYTE_ZERO) - BYTE_ZERO << 8) + frames[low]
            value = ((value * gain >> 13) + 1 >> 1) - offset
            if (value >> 15) + 1 >> 1:  # beyond 16 bits
                value = (value >> 31 | 1) * LIMIT
            samples[out] = value
            out += SAMPLE_INTS
            high += frame_bytes
            low += frame_bytes
    longest = 0
    out = 0
    while out < end:
        value = (samples[out] * 5 + samples[out + 1]) * 5 + samples[out + 2]
        value = ((value * 5 + samples[out + 3]) * 5 + samples[out + 4]) * 5 + samples[out + 5]
        out += SAMPLE_INTS
        repeats = 0
        if value == table[_DIGEST]:
            repeats = table[_REPEATS] + 1
            if repeats > longest:
                longest = repeats
        table[_DIGEST] = value
        table[_REPEATS] = repeats
    return longest


@viper
def track_bias(table: ptr32, samples: ptr32) -> None:
    """Look at one sample. If the sensor has lain still for long enough, its mean turn is bias."""
    looks = table[_LOOKS]
    table[_LOOKS] = 0
    for axis in range(6):
        row = _ROW * axis
        moved = samples[axis] - table[row + _RESTING]
        limit = _REST_GYRO
        if axis < 3:
            limit = _REST_ACCEL
        if moved > limit or moved + limit < 0:
            table[row + _RESTING] = samples[axis]
            return
        if not looks:
            table[row + _SUM] = _REST_LOOKS >> 1
        table[row + _SUM] += samples[axis]
    if looks < _REST_LOOKS - 1:
        table[_LOOKS] = looks + 1
        return
    for axis in range(3, 6):
        bias = table[_ROW * axis + _SUM] // _REST_LOOKS
        if bias * bias > _LEAST_BIAS * _LEAST_BIAS and bias * bias < _MOST_BIAS * _MOST_BIAS:
            table[_ROW * axis + _OFFSET] += bias
