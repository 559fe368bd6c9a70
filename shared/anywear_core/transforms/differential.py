"""Differential quaternions: the rotation from each frame to the next, as seen from the Earth."""

from anywear_core.native import const, ptr32, viper

_FRAME_INTS = const(13)
_FRAME_QUATERNION = const(6)
_ROUND = const(1 << 14)


@viper
def differential_quaternions(window: ptr32, length: int, channels: ptr32, at: int) -> None:
    """Four Q15 channels of q[n+1] ⊗ conj(q[n]), with w ≥ 0. The last frame repeats."""
    for step in range(length):
        now = step * _FRAME_INTS + _FRAME_QUATERNION
        if step == length - 1:
            now -= _FRAME_INTS
        w = window[now]
        x = window[now + 1]
        y = window[now + 2]
        z = window[now + 3]
        next_w = window[now + _FRAME_INTS]
        next_x = window[now + _FRAME_INTS + 1]
        next_y = window[now + _FRAME_INTS + 2]
        next_z = window[now + _FRAME_INTS + 3]
        agreement = (next_w * w + next_x * x + next_y * y + next_z * z + _ROUND) >> 15
        sign = agreement >> 31 | 1
        out = at + step
        channels[out] = sign * agreement
        out += length
        channels[out] = sign * ((next_x * w - next_w * x - next_y * z + next_z * y + _ROUND) >> 15)
        out += length
        channels[out] = sign * ((next_y * w - next_w * y - next_z * x + next_x * z + _ROUND) >> 15)
        out += length
        channels[out] = sign * ((next_z * w - next_w * z - next_x * y + next_y * x + _ROUND) >> 15)
