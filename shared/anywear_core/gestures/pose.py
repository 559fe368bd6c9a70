"""The chain's orientation, levelled afresh when the wearer keeps still and it is plainly tilted.

A hard swing saturates a gyroscope. The estimator then takes seconds to recover, during which the
next gesture would be missed. The *fix* is a rotation about a level axis that stands in meanwhile.
It fades just as fast as the estimator catches up.

These kernels own the first twelve ints of the state array of `invariants`.
"""

from anywear_core.fixed import normalise
from anywear_core.frame import FRAME_QUATERNION
from anywear_core.native import const, ptr32, viper
from anywear_core.units import ONE

_FADE = const(668)  # Q15: (1 - K) / K of the estimator
_NEGLIGIBLE = const(300)  # Q15: a fix of 1°
_STILL_RATE = const(70 * 70)  # 0.35 rad/s, over four and squared
_STILL_JOLT = const(120)  # 0.6 m/s² from one frame to the next
_STILL_FRAMES = const(5)
_TILTED = const(85 * 85)  # the level part of gravity at 10°, over four and squared

# The fields of the state array.
POSE = const(0)  # Q15 quaternion
EARTH = const(4)  # the vector that was rotated last
_FIX = const(7)  # Q15 w, x and y; all 0 if there is none
_STILL = const(10)  # frames


@viper
def update(state: ptr32, frame: ptr32) -> None:
    """pose ← fix ⊗ the frame's quaternion."""
    w = frame[FRAME_QUATERNION]
    x = frame[FRAME_QUATERNION + 1]
    y = frame[FRAME_QUATERNION + 2]
    z = frame[FRAME_QUATERNION + 3]
    fix_w = ONE
    fix_x = state[_FIX + 1]
    fix_y = state[_FIX + 2]
    if fix_x * fix_x + fix_y * fix_y > _NEGLIGIBLE * _NEGLIGIBLE:
        fix_w = state[_FIX]
        state[_FIX] += _FADE
        normalise(state, _FIX, 3)
    else:
        fix_x = fix_y = 0
    state[POSE] = (fix_w * w - fix_x * x - fix_y * y) >> 15
    state[POSE + 1] = (fix_w * x + fix_x * w + fix_y * z) >> 15
    state[POSE + 2] = (fix_w * y + fix_y * w - fix_x * z) >> 15
    state[POSE + 3] = (fix_w * z + fix_x * y - fix_y * x) >> 15


@viper
def to_earth(state: ptr32, frame: ptr32, source: int) -> None:
    """Rotate one of the frame's vectors by the pose, as v + 2w(u × v) + 2u × (u × v)."""
    w = state[POSE] >> 2  # Q13
    x = state[POSE + 1] >> 2
    y = state[POSE + 2] >> 2
    z = state[POSE + 3] >> 2
    vx = frame[source]
    vy = frame[source + 1]
    vz = frame[source + 2]
    tx = (y * vz - z * vy) >> 12
    ty = (z * vx - x * vz) >> 12
    tz = (x * vy - y * vx) >> 12
    state[EARTH] = vx + ((w * tx + y * tz - z * ty) >> 13)
    state[EARTH + 1] = vy + ((w * ty + z * tx - x * tz) >> 13)
    state[EARTH + 2] = vz + ((w * tz + x * ty - y * tx) >> 13)


@viper
def watch(state: ptr32, frame: ptr32, jolt: int) -> None:
    """Renew the fix if that is due. The acceleration must be the vector that was rotated last."""
    squares = 0
    for axis in range(3, 6):
        squares += (frame[axis] >> 2) * (frame[axis] >> 2)
    if jolt > _STILL_JOLT or squares > _STILL_RATE:
        state[_STILL] = 0
        return
    if state[_STILL] < _STILL_FRAMES:
        state[_STILL] += 1
        return
    x = state[EARTH] >> 2
    y = state[EARTH + 1] >> 2
    if x * x + y * y < _TILTED and state[EARTH + 2] > 0:
        return
    for part in range(4):
        state[POSE + part] = frame[FRAME_QUATERNION + part]
    to_earth(state, frame, 0)
    if int(normalise(state, EARTH, 3)):  # the least rotation that makes it point up
        state[_FIX] = ONE + state[EARTH + 2]
        state[_FIX + 1] = state[EARTH + 1]
        state[_FIX + 2] = 0 - state[EARTH]
        normalise(state, _FIX, 3)
    update(state, frame)
