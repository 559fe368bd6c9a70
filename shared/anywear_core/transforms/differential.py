"""Differential quaternions: the rotation from each frame to the next, as seen from the Earth."""

from anywear_core.frame import FRAME_INTS, FRAME_QUATERNION
from anywear_core.native import ptr32, viper
from anywear_core.units import ROUND


@viper
def differential_quaternions(window: ptr32, length: int, channels: ptr32, at: int) -> None:
    """Four Q15 channels of q[n+1] ⊗ conj(q[n]), with w ≥ 0. The last frame repeats."""
    for step in range(length):
        now = step * FRAME_INTS + FRAME_QUATERNION
        if step == length - 1:
            now -= FRAME_INTS
        w = window[now]
        x = window[now + 1]
        y = window[now + 2]
        z = window[now + 3]
        next_w = window[now + FRAME_INTS]
        next_x = window[now + FRAME_INTS + 1]
        next_y = window[now + FRAME_INTS + 2]
        next_z = window[now + FRAME_INTS + 3]
        agreement = (next_w * w + next_x * x + next_y * y + next_z * z + ROUND) >> 15
        sign = agreement >> 31 | 1
        out = at + step
        channels[out] = sign * agreement
        out += length
        channels[out] = sign * ((next_x * w - next_w * x - next_y * z + next_z * y + ROUND) >> 15)
        out += length
        channels[out] = sign * ((next_y * w - next_w * y - next_z * x + next_x * z + ROUND) >> 15)
        out += length
        channels[out] = sign * ((next_z * w - next_w * z - next_x * y + next_y * x + ROUND) >> 15)
