"""The six-axis estimator, which leaves its estimate alone while the resampler finds rest."""

from anywear_core.frame import FRAME_INTS, FRAME_QUATERNION
from anywear_core.native import ptr32, viper
from anywear_core.orientation import follow_gravity, follow_gyroscope, publish


@viper
def update(state: ptr32, frames: ptr32, count: int) -> None:
    for index in range(count):
        at = index * FRAME_INTS
        if frames[at + FRAME_QUATERNION]:
            for part in range(4):
                frames[at + FRAME_QUATERNION + part] = state[part]
        else:
            follow_gyroscope(state, frames, at)
            follow_gravity(state, frames, at)
            publish(state, frames, at)
