"""Yurtman's non-iterative orientation estimator at 25 Hz, on nine axes.

The static estimate takes "up" from the acceleration and "north" from the field, then turns both
by a share of the amount by which the field's dip differs from its running mean. Without a usable
field, a step is that of the six-axis form. The plain formulas are in `reference/orientation.py`.
"""

from anywear_core.fixed import normalise
from anywear_core.frame import FRAME_INTS, FRAME_MAG
from anywear_core.native import const, ptr32, viper
from anywear_core.orientation import (
    FREE_FALL,
    STARTED,
    STATIC_SHARE,
    WORK,
    follow_gravity,
    follow_gyroscope,
    publish,
)
from anywear_core.units import ONE, RIGHT_ANGLE, ROUND

_DIP_SHARE = const(11796)  # c = 0.36
_DIP_STEPS = const(125)  # the running mean spans 5 s, like the paper's segments
# Q15: atan x ≈ x π/4 + x (1 - x) (0.2447 + 0.0663 x), from 0 to 1.
_EIGHTH_TURN = const(25736)
_BEND = const(8018)
_BEND_SLOPE = const(2173)
# Q15: the second terms of the series for sine and cosine.
_SIXTH = const(5461)
_HALF = const(16384)
_PARALLEL = const(1640)  # within 3° of the acceleration, the field gives no north

# The fields of the state array, after those of `orientation.py`.
_UP = const(12)
_NORTH = const(15)
_FIELD = const(18)
_MEAN_DIP = const(21)  # Q22 radians
_DIP_COUNT = const(22)


@viper
def update(state: ptr32, frames: ptr32, count: int) -> None:
    """Read each frame's acceleration, angular rate and field, and write its quaternion."""
    for index in range(count):
        at = index * FRAME_INTS
        follow_gyroscope(state, frames, at)
        if int(find_static_axes(state, frames, at)):
            blend_static(state)
        else:
            follow_gravity(state, frames, at)
        publish(state, frames, at)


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
    bend = ratio * (ONE - ratio) >> 15
    angle = (ratio * _EIGHTH_TURN + bend * (_BEND + (_BEND_SLOPE * ratio >> 15))) >> 15
    if size > run:
        angle = RIGHT_ANGLE - angle
    if rise < 0:
        return 0 - angle
    return angle


@viper
def find_static_axes(state: ptr32, frames: ptr32, at: int) -> int:
    """Leave the Earth's up and north, as the sensor sees them, in the state. 0 if undefined."""
    squares = 0
    for axis in range(3):
        state[_UP + axis] = frames[at + axis]
        state[_FIELD + axis] = frames[at + FRAME_MAG + axis]
        squares += frames[at + axis] * frames[at + axis] >> 2
    if squares < FREE_FALL or int(normalise(state, _FIELD, 3)) == 0:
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
    sine = angle * (ONE - (square * (_SIXTH - square // 120) >> 15)) >> 15
    cosine = ONE - (square * (_HALF - square // 24) >> 15)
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
        w = ONE + ex + ny + uz
        x = uy - nz
        y = ez - ux
        z = nx - ey
    elif uz >= 0:
        w = nx - ey
        x = ez + ux
        y = nz + uy
        z = ONE - ex - ny + uz
    elif ex > ny:
        w = uy - nz
        x = ONE + ex - ny - uz
        y = ey + nx
        z = ez + ux
    else:
        w = ez - ux
        x = ey + nx
        y = ONE - ex + ny - uz
        z = nz + uy
    state[WORK] = w
    state[WORK + 1] = x
    state[WORK + 2] = y
    state[WORK + 3] = z
    normalise(state, WORK, 4)


@viper
def blend_static(state: ptr32) -> None:
    static_quaternion(state)
    share = STATIC_SHARE
    if state[_DIP_COUNT] == 1:  # the first north replaces whatever heading there was
        share = ONE
        state[STARTED] = 1
    agreement = 0
    for part in range(4):
        agreement += state[part] * state[WORK + part]
    for part in range(4):
        static = state[WORK + part]
        if agreement < 0:  # q and -q are one rotation: blend within one hemisphere
            static = 0 - static
        state[part] = (state[part] * (ONE - share) + static * share + ROUND) >> 15
