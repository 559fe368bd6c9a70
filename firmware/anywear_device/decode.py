"""FIFO frames to calibrated samples, and the watch for rest that tracks the gyroscope's bias.

Both work on one table of ints, with a row for each of the six axes and two ints after the rows.
"""

from anywear_core.native import const, ptr8, ptr32, viper

# A row. The first four are set by `probe`; the others are running figures.
_HIGH_AT = const(0)  # where the frame has this axis's high byte
_LOW_AT = const(1)
_GAIN = const(2)  # Q14 chain units per count, signed, within ±2; so count × gain is within ±2^30
_OFFSET = const(3)  # chain units
_LAST = const(4)
_LEAST = const(5)
_MOST = const(6)
_SUM = const(7)  # of under 300 values within ±2^15
_ROW = const(8)
_GYRO_ROWS = const(24)
_REPEATS = const(48)  # frames in a row that equal the one before
_SEEN = const(49)  # frames in the running figures

_LIMIT = const(32767)
_REST_FRAMES = const(256)  # about 5 s
_REST_ACCEL_SPAN = const(60)  # 0.3 m/s², peak to peak
_REST_GYRO_SPAN = const(24)  # 0.03 rad/s, peak to peak
# Models are trained to bear a small bias, and a wearer's slow sway looks like one: leave it.
_LEAST_BIAS = const(20)  # 0.025 rad/s
_MOST_BIAS = const(280)  # 20 °/s, the worst that an MPU-6050 may have; more is a steady turn


@viper
def decode(frames: ptr8, frame_bytes: int, count: int, table: ptr32, samples: ptr32) -> int:
    """Fill the first six ints of `count` samples. Returns the longest run of repeated frames."""
    longest = 0
    for index in range(count):
        frame = index * frame_bytes
        out = index * 9
        changed = 0
        row = 0
        while row < _REPEATS:
            value = (frames[frame + table[row + _HIGH_AT]] << 8) | frames[
                frame + table[row + _LOW_AT]
            ]
            changed |= value ^ table[row + _LAST]
            table[row + _LAST] = value
            value = ((((value ^ 0x8000) - 0x8000) * table[row + _GAIN] + 8192) >> 14) - table[
                row + _OFFSET
            ]
            if value > _LIMIT:
                value = _LIMIT
            if value < -_LIMIT:
                value = -_LIMIT
            samples[out] = value
            if value < table[row + _LEAST]:
                table[row + _LEAST] = value
            if value > table[row + _MOST]:
                table[row + _MOST] = value
            table[row + _SUM] += value
            out += 1
            row += _ROW
        repeats = 0
        if changed == 0:
            repeats = table[_REPEATS] + 1
        table[_REPEATS] = repeats
        if repeats > longest:
            longest = repeats
    table[_SEEN] += count
    return longest


def track_bias(table: ptr32, adjust: bool) -> None:
    """Every few seconds: if the sensor lay still, take its mean rate of turn as bias."""
    seen = table[_SEEN]
    if seen < _REST_FRAMES:
        return
    for row in range(0, _REPEATS, _ROW):
        span = _REST_ACCEL_SPAN if row < _GYRO_ROWS else _REST_GYRO_SPAN
        if table[row + _MOST] - table[row + _LEAST] > span:
            adjust = False
    for row in range(0, _REPEATS, _ROW):
        bias = (table[row + _SUM] + seen // 2) // seen
        if adjust and row >= _GYRO_ROWS and _LEAST_BIAS < abs(bias) < _MOST_BIAS:
            table[row + _OFFSET] += bias
        table[row + _LEAST] = _LIMIT
        table[row + _MOST] = -_LIMIT
        table[row + _SUM] = 0
    table[_SEEN] = 0
