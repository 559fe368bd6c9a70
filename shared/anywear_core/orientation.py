"""Yurtman's non-iterative orientation estimator at 25 Hz, in its six-axis form.

Each step turns the last estimate by the gyroscope, then blends in a static estimate: the same
orientation, tilted by the least that makes the acceleration point up. Heading is arbitrary.
Quaternions are Q15 and at most of unit length, so no sum of their products exceeds 2³⁰ by much.
The plain formulas are in `reference/orientation.py`.
"""

from anywear_core.fixed import normalise
from anywear_core.frame import FRAME_INTS, FRAME_QUATERNION, FRAME_RATE
from anywear_core.native import const, ptr32, viper
from anywear_core.units import ONE, ROUND

STATE_INTS = 24  # zero them all to restart

STATIC_SHARE = const(655)  # 1 - K = 0.02: a time constant of 2 s
_HALF_ANGLE = const(26844)  # Q16: from the sum of two rates to half a step's angle, in Q15
_SIXTH = const(10923)  # Q16
FREE_FALL = const(200 * 200 >> 2)  # below 1 m/s² the acceleration says nothing about "up"

# The fields of the state array, after the quaternion. `compass.py` has those from 12 on.
_LAST_RATE = const(4)
STARTED = const(7)
WORK = const(8)


@viper
def update(state: ptr32, frames: ptr32, count: int) -> None:
    """Read each frame's acceleration and angular rate, and write its quaternion."""
    for index in range(count):
        at = index * FRAME_INTS
        follow_gyroscope(state, frames, at)
        follow_gravity(state, frames, at)
        publish(state, frames, at)


@viper
def _turn(state: ptr32) -> None:
    """q ← q ⊗ the quaternion in the work fields."""
    w = state[WORK]
    x = state[WORK + 1]
    y = state[WORK + 2]
    z = state[WORK + 3]
    qw = state[0]
    qx = state[1]
    qy = state[2]
    qz = state[3]
    state[0] = (qw * w - qx * x - qy * y - qz * z + ROUND) >> 15
    state[1] = (qw * x + qx * w + qy * z - qz * y + ROUND) >> 15
    state[2] = (qw * y - qx * z + qy * w + qz * x + ROUND) >> 15
    state[3] = (qw * z + qx * y - qy * x + qz * w + ROUND) >> 15


@viper
def follow_gyroscope(state: ptr32, frames: ptr32, at: int) -> None:
    """Turn by the mean of the last two rates. The newest alone would lead by half a step."""
    square = 0  # of the half angle, Q15; at most 2.02
    for axis in range(3):
        rate = frames[at + FRAME_RATE + axis]
        half_angle = ((rate + state[_LAST_RATE + axis]) * _HALF_ANGLE + ONE) >> 16
        state[_LAST_RATE + axis] = rate
        state[WORK + 1 + axis] = half_angle
        square += half_angle * half_angle >> 15
    if state[STARTED]:
        sinc = ONE - (square * _SIXTH >> 16)  # 1 - h²/6
        state[WORK] = ONE - (square >> 1)
        for part in range(WORK + 1, WORK + 4):
            state[part] = (state[part] * sinc + ROUND) >> 15
        _turn(state)
    else:  # start in the nearer hemisphere: the least tilt is ill-defined at 180°
        state[0] = state[1] = 0
        if frames[at + 2] < 0:
            state[1] = ONE
        else:
            state[0] = ONE


@viper
def follow_gravity(state: ptr32, frames: ptr32, at: int) -> None:
    squares = 0
    for axis in range(3):
        state[WORK + axis] = frames[at + axis]
        squares += frames[at + axis] * frames[at + axis] >> 2
    if squares < FREE_FALL:
        return
    normalise(state, WORK, 3)
    ax = state[WORK]
    ay = state[WORK + 1]
    az = state[WORK + 2]
    w = state[0]
    x = state[1]
    y = state[2]
    z = state[3]
    up_x = (x * z - w * y) >> 14
    up_y = (y * z + w * x) >> 14
    up_z = (w * w - x * x - y * y + z * z) >> 15
    state[WORK] = ONE + ((ax * up_x + ay * up_y + az * up_z) >> 15)
    state[WORK + 1] = (ay * up_z - az * up_y) >> 15
    state[WORK + 2] = (az * up_x - ax * up_z) >> 15
    state[WORK + 3] = (ax * up_y - ay * up_x) >> 15
    normalise(state, WORK, 4)
    share = STATIC_SHARE
    if state[STARTED] == 0:
        share = ONE
        state[STARTED] = 1
    for part in range(WORK, WORK + 4):
        state[part] = (state[part] * share + ROUND) >> 15
    state[WORK] += ONE - share
    _turn(state)


@viper
def publish(state: ptr32, frames: ptr32, at: int) -> None:
    """Restore unit length by one Newton step, which cannot overshoot, and copy to the frame."""
    squares = 0
    for part in range(4):
        squares += state[part] * state[part]
    shortfall = ONE - ((squares + ROUND) >> 15)
    for part in range(4):
        state[part] += (state[part] * shortfall + ONE) >> 16
        frames[at + FRAME_QUATERNION + part] = state[part]
