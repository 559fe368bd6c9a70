"""Iterative searches for the orientation that best explains one acceleration and one field.

The cost is the squared distance of the acceleration from "up", plus that of the field from the
plane of north and up. A step is a small rotation in the Earth frame, not a change of four
quaternion parts, so it keeps unit length and does not depend on how the unit is mounted.
"""

import math

from anywear.chain.jit import jit
from anywear.research.methods.estimators.algebra import (
    Quaternion,
    Vector,
    cross,
    dot,
    mix,
    product,
    resized,
    rotate,
    turn_by,
)

_UP = (0.0, 0.0, 1.0)
_SETTLED = 1e-3  # the change in cost at which the thesis stops
_MAX_STEPS = 50


@jit
def _misfit(q: Quaternion, accel: Vector, mag: Vector) -> tuple[float, Vector, Vector, Vector]:
    """The cost, the way downhill, and both unit vectors in the Earth frame."""
    a, m = rotate(q, accel), rotate(q, mag)
    wanted = (0.0, math.sqrt(m[0] * m[0] + m[1] * m[1]), m[2])
    return 4 - 2 * a[2] - 2 * dot(m, wanted), mix(1.0, cross(a, _UP), 1.0, cross(m, wanted)), a, m


@jit
def step_downhill(q: Quaternion, accel: Vector, mag: Vector, angle: float) -> Quaternion:
    """No further than the slope suggests, or a still unit would dither about its pose."""
    downhill = _misfit(q, accel, mag)[1]
    return product(turn_by(resized(downhill, min(angle, dot(downhill, downhill) ** 0.5 / 2))), q)


@jit
def least_squares(q: Quaternion, accel: Vector, mag: Vector, damping: float) -> Quaternion:
    """Gauss-Newton without damping, Levenberg-Marquardt with it."""
    cost, downhill, a, m = _misfit(q, accel, mag)
    for _ in range(_MAX_STEPS):
        trial = product(turn_by(_solve(2 + damping, a, m, downhill)), q)
        found = _misfit(trial, accel, mag)
        change = found[0] - cost
        if damping and change > 0:
            damping *= 2
        else:
            q, damping = trial, damping / 2
            cost, downhill, a, m = found
        if abs(change) < _SETTLED:
            break
    return q


@jit
def _solve(diagonal: float, a: Vector, m: Vector, b: Vector) -> Vector:
    """x in (diagonal I - a aᵀ - m mᵀ) x = b, or (JᵀJ + λI) x = Jᵀr, by Woodbury's identity."""
    own, shared = diagonal - 1, dot(a, m)
    determinant = own * own - shared * shared
    along_a = (own * dot(a, b) + shared * dot(m, b)) / determinant
    along_m = (own * dot(m, b) + shared * dot(a, b)) / determinant
    return mix(1 / diagonal, b, 1 / diagonal, mix(along_a, a, along_m, m))
