"""Estimators that follow the gyroscope and correct it from the acceleration and the field."""

import math
from functools import partial
from typing import Any

import numpy as np

from anywear.chain.jit import jit
from anywear.research.methods.estimators.algebra import (
    Quaternion,
    Vector,
    blend,
    cross,
    dot,
    from_axes,
    mix,
    normalised,
    product,
    resized,
    rotate,
    turn_by,
)
from anywear.research.methods.estimators.descent import least_squares, step_downhill
from anywear.research.methods.signals import Signals, direction

_TIME_CONSTANT = -0.04 / math.log(0.98)  # seconds: the thesis's K = 0.98 at 25 Hz
_DIP_SHARE = 0.36  # c
_DIP_SECONDS = 5.0  # of the running mean, like the thesis's segments
_DESCENT_RADS = 2 * 0.041  # twice Madgwick's β, which is a rate of change of the quaternion
_REST_SECONDS = 1.0  # that the paper puts before each segment
_DAMPING = 0.5
_FREE_FALL_MS2 = 1.0
_PARALLEL = math.cos(math.radians(3))  # a field this near the acceleration gives no north

_CLOSED_FORM, _TRIAD, _GRADIENT, _GAUSS_NEWTON, _LEVENBERG = range(5)


def _estimate(signals: Signals, causal: bool, method: int, fixed_start: bool = False) -> np.ndarray:
    accel = signals.accel
    mag = np.zeros_like(accel) if signals.mag is None else direction(signals.mag)
    sensors = [np.ascontiguousarray(values, float) for values in (accel, signals.gyro, mag)]
    known_dips = np.full(len(accel), np.nan) if causal else mean_dip(signals)
    out = np.empty((len(accel), 4, accel.shape[2]))
    rest = round(_REST_SECONDS * signals.rate) if fixed_start else 0
    _track(method, rest, *sensors, 1 / signals.rate, known_dips, out)
    return out


non_iterative = partial(_estimate, method=_CLOSED_FORM)
triad = partial(_estimate, method=_TRIAD)
gradient_descent = partial(_estimate, method=_GRADIENT)
gauss_newton = partial(_estimate, method=_GAUSS_NEWTON)
fixed_start = partial(_estimate, method=_GAUSS_NEWTON, fixed_start=True)
levenberg_marquardt = partial(_estimate, method=_LEVENBERG)


def mean_dip(signals: Signals) -> np.ndarray:
    """Each window's angle of the field above the horizontal; negative in the north."""
    if signals.mag is None:
        return np.zeros(len(signals.accel))
    sines = (direction(signals.accel) * direction(signals.mag)).sum(axis=1)
    return np.arcsin(sines.clip(-1, 1)).mean(axis=1)


@jit
def _track(
    method: int, rest: int, accel: Any, gyro: Any, mag: Any, step: float, dips: Any, out: Any
) -> None:
    """With `rest` steps, it only nears the first estimate from the identity. Without, it jumps."""
    usual_share = 1.0 if method == _TRIAD else 1 - math.exp(-step / _TIME_CONSTANT)
    for window in range(len(accel)):
        q, last_rate, has_up, northings, dip = (1.0, 0.0, 0.0, 0.0), (0.0, 0.0, 0.0), False, 0, 0.0
        for n in range(accel.shape[2]):
            a, rate, m = _at(accel, window, n), _at(gyro, window, n), _at(mag, window, n)
            q = product(q, turn_by(mix(step / 2, rate, step / 2, last_rate)))
            last_rate, up = rate, resized(a, 1.0)
            if dot(a, a) < _FREE_FALL_MS2**2:
                pass
            elif dot(m, m) == 0 or abs(dot(up, m)) > _PARALLEL:
                q, has_up = blend(q, _tilted(q, up), usual_share if has_up else 1.0), True
            else:
                northings, has_up = northings + 1, True
                if method == _CLOSED_FORM:
                    now = math.asin(dot(up, m))
                    dip += (now - dip) / min(northings, _DIP_SECONDS / step)
                    excess = now - (dip if math.isnan(dips[window]) else dips[window])
                    static = _static(up, m, _DIP_SHARE * excess)
                elif method == _TRIAD or northings == 1:
                    static = _static(up, m, 0.0)
                elif method == _GRADIENT:
                    q = static = step_downhill(q, up, m, _DESCENT_RADS * step)
                else:
                    static = least_squares(q, up, m, _DAMPING * (method == _LEVENBERG))
                share = usual_share if northings > 1 or rest else 1.0
                for _ in range(1 + rest * (northings == 1)):
                    q = blend(q, static, share)
            for part in range(4):
                out[window, part, n] = q[part]


@jit
def _at(values: Any, window: int, n: int) -> Vector:
    return values[window, 0, n], values[window, 1, n], values[window, 2, n]


@jit
def _static(up: Vector, field: Vector, angle: float) -> Quaternion:
    """TRIAD's axes, both turned by an angle about east."""
    north = resized(mix(1.0, field, -dot(up, field), up), 1.0)
    cosine, sine = math.cos(angle), math.sin(angle)
    return from_axes(mix(sine, up, cosine, north), mix(cosine, up, -sine, north))


@jit
def _tilted(q: Quaternion, up: Vector) -> Quaternion:
    """q, tilted by the least that makes this direction point up."""
    seen = rotate(q, up)
    if seen[2] < -1 + 1e-9:
        return product((0.0, 1.0, 0.0, 0.0), q)
    x, y, z = cross(seen, (0.0, 0.0, 1.0))
    return product(normalised(1 + seen[2], x, y, z), q)
