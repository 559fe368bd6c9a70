"""The six-axis estimator, which leaves its estimate alone while the sensor rests."""

from anywear_core.frame import FRAME_INTS, FRAME_QUATERNION, FRAME_RATE
from anywear_core.native import const, ptr32, viper
from anywear_core.orientation import step

_CALM_ACCEL = const(60)  # ±0.3 m/s² on each axis
_CALM_RATE = const(48)  # ±0.06 rad/s
_SETTLING_FRAMES = const(200)  # four of the estimator's time constants

# The fields of the state array, after those of `orientation.py`.
_ANCHOR = const(12)  # acceleration and angular rate when the sensor last moved
_CALM_FRAMES = const(18)


@viper
def update(state: ptr32, frames: ptr32, count: int) -> None:
    at = 0
    while at < count * FRAME_INTS:
        axis = 0
        room = _CALM_ACCEL
        while axis < 6:
            if axis == FRAME_RATE:
                room = _CALM_RATE
            gap = frames[at + axis] - state[_ANCHOR + axis]
            if (room - gap) | (room + gap) < 0:
                state[_CALM_FRAMES] = 0
            if state[_CALM_FRAMES] == 0:
                state[_ANCHOR + axis] = frames[at + axis]
            axis += 1
        if state[_CALM_FRAMES] < _SETTLING_FRAMES:
            state[_CALM_FRAMES] += 1
            step(state, frames, at)
        else:
            for part in range(4):
                frames[at + FRAME_QUATERNION + part] = state[part]
        at += FRAME_INTS
