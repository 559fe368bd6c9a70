"""Yurtman's non-iterative estimator: q = K × (q turned by the gyroscope) + (1 - K) × static q."""

from math import atan2, cos, sin

from anywear_core.reference import geometry
from anywear_core.reference.geometry import Vector, cross, dot, mix, multiply, norm, unit

K = 0.98
DIP_SHARE = 0.36  # the paper's c
STEP_SECONDS = 0.04

_DIP_STEPS = 125
_FREE_FALL_MS2 = 1.0
_PARALLEL = 0.05  # the sine of 3°


class Estimator:
    def __init__(self) -> None:
        self.quaternion: Vector = (1.0, 0.0, 0.0, 0.0)
        self._last_rate: Vector = (0.0, 0.0, 0.0)
        self._started = False
        self._mean_dip = 0.0
        self._dip_count = 0

    def update(self, accel: Vector, rate: Vector, field: "Vector | None" = None) -> Vector:
        """One 25 Hz step. Without a usable field, heading is left to the gyroscope."""
        if self._started:
            turn = mix(rate, STEP_SECONDS / 2, self._last_rate, STEP_SECONDS / 2)
            q = multiply(self.quaternion, geometry.from_rotation_vector(turn))
        else:
            q = (0.0, 1.0, 0.0, 0.0) if accel[2] < 0 else (1.0, 0.0, 0.0, 0.0)
        self._last_rate = rate
        if norm(accel) >= _FREE_FALL_MS2:
            up = unit(accel)
            static = self._from_up_and_field(up, unit(field)) if field else None
            is_first = self._dip_count == 1 if static else not self._started
            static = static or _tilted(q, up)
            share = 1.0 if is_first else 1 - K
            is_opposite = q[0] * static[0] + dot(q[1:], static[1:]) < 0
            q = mix(q, 1 - share, static, -share if is_opposite else share)
            self._started = True
        self.quaternion = unit(q)
        return self.quaternion

    def _from_up_and_field(self, up: Vector, field: Vector) -> "Vector | None":
        """Both axes give way by a share of the dip's departure from its running mean."""
        across = mix(field, 1, up, -dot(up, field))
        if norm(across) < _PARALLEL:
            return None
        north = unit(across)
        dip = atan2(dot(up, field), dot(north, field))
        self._dip_count = min(self._dip_count + 1, _DIP_STEPS)
        self._mean_dip += (dip - self._mean_dip) / self._dip_count
        angle = DIP_SHARE * (dip - self._mean_dip)
        up, north = mix(up, cos(angle), north, -sin(angle)), mix(up, sin(angle), north, cos(angle))
        return geometry.from_earth_axes(cross(north, up), north, up)


def _tilted(q: Vector, up: Vector) -> Vector:
    """The orientation nearest to q in which `up` points up."""
    believed = geometry.earth_axes(q)[2]
    return multiply(q, unit((1 + dot(up, believed),) + cross(up, believed)))
