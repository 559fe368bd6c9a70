"""Yurtman's non-iterative orientation estimator at 25 Hz, on nine axes.

The static estimate takes "up" from the acceleration and "north" from the field, then turns both
by a share of the amount by which the field's dip differs from its running mean. Without a usable
field, a step is that of the six-axis form. The plain formulas are in `reference/orientation.py`.
"""

from anywear_core.fixed import normalise
from anywear_core.native import const, ptr32, viper
from anywear_core.orientation import follow_gravity, follow_gyroscope, publish

_ONE = const(1 << 15)
_ROUND = const(1 << 14)
_STATIC_SHARE = const(655)  # 1 - K = 0.02
_DIP_SHARE = const(11796)  # c = 0.36
_DIP_STEPS = const(125)  # the running mean spans 5 s, like the paper's segments
_FREE_FALL = const(200 * 200 >> 2)
_PARALLEL = const(1640)  # within 3° of the acceleration, the field gives no north
_RIGHT_ANGLE = const(51472)  # Q15 radians

# The fields of the state array that it shares with `orientation.py`, then its own.
_STARTED = const(7)
_WORK = const(8)
_UP = const(12)
_NORTH = const(15)
_FIELD = const(18)
_MEAN_DIP = const(21)  # Q22 radians
_DIP_COUNT = const(22)

_FRAME_MAG = const(10)


@viper
def update(state: ptr32, frame: ptr32) -> None:
    """Read a frame's acceleration, angular rate and field, and write its quaternion."""
    follow_gyroscope(state, frame)
    if int(find_static_axes(state, frame)):
        blend_static(state)
    else:
        follow_gravity(state, frame)
    publish(state, frame)


@viper
def elevation(rise: int, run: int) -> int:
    """atan2(rise, run) in Q15 radians to within 0.002, for a Q15 unit vector with run ≥ 0."""
    size = rise
    if size < 0:
        size = 0 - size
    if size > run:
        ratio = (run << 15) // size
    else:
        ratio = (size << 15) // run
    bend = ratio * (_ONE - ratio) >> 15
    angle = (ratio * 25736 + bend * (8018 + (2173 * ratio >> 15))) >> 15
    if size > run:
        angle = _RIGHT_ANGLE - angle
    if rise < 0:
        return 0 - angle
    return angle


@viper
def find_static_axes(state: ptr32, frame: ptr32) -> int:
    """Leave the Earth's up and north, as the sensor sees them, in the state. 0 if undefined."""
    squares = 0
    for axis in range(3):
        state[_UP + axis] = frame[axis]
        state[_FIELD + axis] = frame[_FRAME_MAG + axis]
        squares += frame[axis] * frame[axis] >> 2
    if squares < _FREE_FALL or int(normalise(state, _FIELD, 3)) == 0:
        return 0
    normalise(state, _UP, 3)
    rise = 0
    for axis in range(3):
        rise += state[_UP + axis] * state[_FIELD + axis]
    rise >>= 15
    for axis in range(3):
        state[_NORTH + axis] = state[_FIELD + axis] - (rise * state[_UP + axis] >> 15)
    squares = 0
    for axis in range(3):
        squares += state[_NORTH + axis] * state[_NORTH + axis]
    if squares < _PARALLEL * _PARALLEL:
        return 0
    normalise(state, _NORTH, 3)
    run = 0
    for axis in range(3):
        run += state[_NORTH + axis] * state[_FIELD + axis]
    dip = int(elevation(rise, run >> 15))

    if state[_DIP_COUNT] < _DIP_STEPS:
        state[_DIP_COUNT] += 1
    state[_MEAN_DIP] += ((dip << 7) - state[_MEAN_DIP]) // state[_DIP_COUNT]
    angle = (dip - (state[_MEAN_DIP] >> 7)) * _DIP_SHARE >> 15  # at most 1.14 radians
    square = angle * angle >> 15
    sine = angle * (_ONE - (square * (5461 - square // 120) >> 15)) >> 15
    cosine = _ONE - (square * (16384 - square // 24) >> 15)
    for axis in range(3):
        up = state[_UP + axis]
        north = state[_NORTH + axis]
        state[_UP + axis] = (up * cosine - north * sine) >> 15
        state[_NORTH + axis] = (up * sine + north * cosine) >> 15
    return 1


@viper
def static_quaternion(state: ptr32) -> None:
    """The quaternion of the matrix with rows east, north and up, from its largest part."""
    nx = state[_NORTH]
    ny = state[_NORTH + 1]
    nz = state[_NORTH + 2]
    ux = state[_UP]
    uy = state[_UP + 1]
    uz = state[_UP + 2]
    ex = (ny * uz - nz * uy) >> 15
    ey = (nz * ux - nx * uz) >> 15
    ez = (nx * uy - ny * ux) >> 15
    if uz >= 0 and ex + ny >= 0:
        w = _ONE + ex + ny + uz
        x = uy - nz
        y = ez - ux
        z = nx - ey
    elif uz >= 0:
        w = nx - ey
        x = ez + ux
        y = nz + uy
        z = _ONE - ex - ny + uz
    elif ex > ny:
        w = uy - nz
        x = _ONE + ex - ny - uz
        y = ey + nx
        z = ez + ux
    else:
        w = ez - ux
        x = ey + nx
        y = _ONE - ex + ny - uz
        z = nz + uy
    state[_WORK] = w
    state[_WORK + 1] = x
    state[_WORK + 2] = y
    state[_WORK + 3] = z
    normalise(state, _WORK, 4)


@viper
def blend_static(state: ptr32) -> None:
    static_quaternion(state)
    share = _STATIC_SHARE
    if state[_DIP_COUNT] == 1:  # the first north replaces whatever heading there was
        share = _ONE
        state[_STARTED] = 1
    agreement = 0
    for part in range(4):
        agreement += state[part] * state[_WORK + part]
    for part in range(4):
        static = state[_WORK + part]
        if agreement < 0:  # q and -q are one rotation: blend within one hemisphere
            static = 0 - static
        state[part] = (state[part] * (_ONE - share) + static * share + _ROUND) >> 15
