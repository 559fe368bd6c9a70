"""Eleven series that depend on neither the sensor's mounting nor the way the wearer faces.

All are taken in the Earth frame. There, the rotation since the start, q ⊗ conj(q₀), has a vertical
part (the turn) and a horizontal part (the tilt). The tilt's axis gives the other horizontal vectors
a direction to be measured against, where a compass would give the wrong one. Rate and velocity are
squeezed to v / (|v| + knee), which keeps their direction and little of the speed.

The plain formulas are in `anywear/gestures/reference.py`.
"""

from anywear_core.fixed import sqrt
from anywear_core.gestures import VIEW_INTS
from anywear_core.gestures.layout import LANES_AT_REST, MOVEMENT, WANTED
from anywear_core.gestures.pose import EARTH, POSE, to_earth, update, watch
from anywear_core.native import const, ptr32, viper
from anywear_core.units import GRAVITY

STATE_INTS = 30  # zero them all to restart
HISTORY_INTS = const(5)  # for each step: the quaternion, and the movement during that step

_FULL = const(100)  # every series lies within ±_FULL of rest
_HALF = const(1 << 11)  # Q12
_LARGEST_PART = const(16384)  # of a vector, so that the sum of its squares fits

_VELOCITY_KEPT = const(179)  # Q8 a frame: forgets in 0.11 s, so that no error builds up
# The knees, for sums of two frames.
_RATE_KNEE = const(4800)  # 3 rad/s
_VELOCITY_KNEE = const(3000)  # 0.3 m/s
_JOLT_KNEE = const(3200)  # 8 m/s² from one frame to the next

# The fields of the state array, after those of `pose`.
_RATE = const(12)  # these three are summed over the step, then squeezed
_VELOCITY = const(15)
_JOLT = const(18)
_LEAKY_VELOCITY = const(19)  # in acceleration units times frames: below 2¹⁸
_LAST_ACCEL = const(22)
_FRAMES = const(25)  # taken in this step
_STARTED = const(26)
_NEWEST = const(27)  # offset into the history
_RATE_ACROSS = const(28)  # lengths of the horizontal parts
_VELOCITY_ACROSS = const(29)


@viper
def length(x: int, y: int, z: int) -> int:
    """Of a vector whose parts are below 2²⁰."""
    shift = 0
    while (x + _LARGEST_PART | y + _LARGEST_PART | z + _LARGEST_PART) >> 15:
        x >>= 1
        y >>= 1
        z >>= 1
        shift += 1
    return int(sqrt(x * x + y * y + z * z)) << shift


@viper
def squeeze(state: ptr32, first: int, knee: int) -> int:
    """v ← _FULL v / (|v| + knee), rounded. Returns the new length."""
    size = int(length(state[first], state[first + 1], state[first + 2]))
    divisor = size + knee
    for index in range(first, first + 3):
        state[index] = (state[index] * _FULL + (divisor >> 1)) // divisor
    return size * _FULL // divisor


@viper
def take(state: ptr32, history: ptr32, span: int, frame: ptr32) -> int:
    """Take a frame. Returns 1 if it completes a step. The history holds `span` steps."""
    if state[_FRAMES] == 0:
        for index in range(_RATE, _JOLT + 1):
            state[index] = 0
    update(state, frame)
    to_earth(state, frame, 3)
    for axis in range(3):
        state[_RATE + axis] += state[EARTH + axis]
    to_earth(state, frame, 0)
    jolt = 0
    if state[_STARTED]:
        x = state[EARTH] - state[_LAST_ACCEL]
        y = state[EARTH + 1] - state[_LAST_ACCEL + 1]
        jolt = int(length(x, y, state[EARTH + 2] - state[_LAST_ACCEL + 2]))
    state[_STARTED] = 1
    state[_JOLT] += jolt
    for axis in range(3):
        accel = state[_LAST_ACCEL + axis] = state[EARTH + axis]
        if axis == 2:
            accel -= GRAVITY
        velocity = (state[_LEAKY_VELOCITY + axis] * _VELOCITY_KEPT >> 8) + accel
        state[_LEAKY_VELOCITY + axis] = velocity
        state[_VELOCITY + axis] += velocity
    watch(state, frame, jolt)
    state[_FRAMES] ^= 1
    if state[_FRAMES]:
        return 0

    movement = int(squeeze(state, _RATE, _RATE_KNEE))
    movement += int(squeeze(state, _VELOCITY, _VELOCITY_KNEE))
    state[_JOLT] = state[_JOLT] * _FULL // (state[_JOLT] + _JOLT_KNEE)
    state[_RATE_ACROSS] = int(length(state[_RATE], state[_RATE + 1], 0))
    state[_VELOCITY_ACROSS] = int(length(state[_VELOCITY], state[_VELOCITY + 1], 0))
    newest = state[_NEWEST] + HISTORY_INTS
    if newest == span * HISTORY_INTS:
        newest = 0
    state[_NEWEST] = newest
    for part in range(4):
        history[newest + part] = state[POSE + part] >> 1  # Q14
    history[newest + 4] = movement + 1
    return 1


@viper
def describe(state: ptr32, history: ptr32, span: int, views: ptr32) -> None:
    """Fill the views that are wanted."""
    then = state[_NEWEST]
    w = history[then]
    x = history[then + 1]
    y = history[then + 2]
    z = history[then + 3]
    rate_x = state[_RATE]
    rate_y = state[_RATE + 1]
    velocity_x = state[_VELOCITY]
    velocity_y = state[_VELOCITY + 1]
    curl = (rate_x * velocity_y - rate_y * velocity_x + 64) >> 7
    # The series that are the same from every start.
    second = LANES_AT_REST + (state[_RATE + 2] << 20)
    third = LANES_AT_REST + state[_RATE_ACROSS] + (state[_VELOCITY + 2] << 10)
    third += state[_VELOCITY_ACROSS] << 20
    fourth = LANES_AT_REST + curl + (state[_JOLT] << 10)
    movement = 0
    view = 0
    while view < span * VIEW_INTS:
        movement += history[then + 4]
        if view == 0 or views[view + WANTED] != 0:
            w0 = history[then]
            x0 = history[then + 1]
            y0 = history[then + 2]
            z0 = history[then + 3]
            tilt_x = (x * w0 - w * x0 + z * y0 - y * z0) >> 16  # Q12 sines of half the angle
            tilt_y = (y * w0 - w * y0 + x * z0 - z * x0) >> 16
            turn = (z * w0 - w * z0 + y * x0 - x * y0) >> 16
            # The tilt's length: one step of Heron's method, from a guess that is within 12 %.
            longer = tilt_x ^ (tilt_x >> 31)
            shorter = tilt_y ^ (tilt_y >> 31)
            guess = longer + (shorter >> 1) + 1
            if shorter > longer:
                guess = shorter + (longer >> 1) + 1
            tilt = (guess + (tilt_x * tilt_x + tilt_y * tilt_y) // guess) >> 1
            turn = (turn * _FULL + _HALF) >> 12
            tilt = (tilt * _FULL + _HALF) >> 12
            tipping = (rate_x * tilt_x + rate_y * tilt_y + _HALF) >> 12
            along = (velocity_x * tilt_x + velocity_y * tilt_y + _HALF) >> 12
            across = (velocity_x * tilt_y - velocity_y * tilt_x + _HALF) >> 12
            views[view] = LANES_AT_REST + turn + (tilt << 10) + (tipping << 20)
            views[view + 1] = second + along + (across << 10)
            views[view + 2] = third
            views[view + 3] = fourth
            views[view + MOVEMENT] = movement
            views[view + WANTED] = 0
        if then == 0:
            then = span * HISTORY_INTS
        then -= HISTORY_INTS
        view += VIEW_INTS
