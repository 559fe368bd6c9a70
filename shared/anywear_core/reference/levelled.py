"""The levelled transform. Channels keep the kernel's order, and its integer units."""

from math import atan2, cos, sin, sqrt

from anywear_core.reference.geometry import Vector, along, cross, earth_axes, mix, norm, unit
from anywear_core.units import ACCEL_PER_MS2, GYRO_PER_RADS

_KEPT = 15 / 16  # of an integral, at each step


def levelled(accel: "list[Vector]", rate: "list[Vector]", quaternions: "list[Vector]") -> list:
    axes = [earth_axes(q) for q in quaternions]
    earth = _level(list(map(along, axes, accel)), list(map(along, axes, rate)))
    up, forward, lateral, yaw, roll, pitch = earth
    accel_across, rate_across = _hypotenuse(forward, lateral), _hypotenuse(roll, pitch)
    sizes = [
        _hypotenuse(up, accel_across),
        accel_across,
        _hypotenuse(yaw, rate_across),
        rate_across,
    ]
    integrals = [_integral(channel) for channel in (up, forward, pitch)]
    return earth + _level(accel, rate) + sizes + integrals


def _level(accel: "list[Vector]", rate: "list[Vector]") -> list:
    """Six channels: both series along up, forward and lateral."""
    total = tuple([sum(axis) for axis in zip(*accel)])
    up = unit(total) if norm(total) else (1.0, 0.0, 0.0)
    first = unit(cross(up, (0, 0, 1) if abs(up[0]) > abs(up[2]) else (1, 0, 0)))
    second = cross(up, first)
    _, u, v = (_centred(axis) for axis in zip(*[along((up, first, second), each) for each in rate]))
    pairs = list(zip(u, v))
    angle = atan2(sum(2 * a * b for a, b in pairs), sum(a * a - b * b for a, b in pairs)) / 2
    cosine, sine = cos(angle), sin(angle)
    sign = -1 if sum((a * cosine + b * sine) ** 3 for a, b in pairs) < 0 else 1
    lateral = mix(first, sign * cosine, second, sign * sine)
    axes = up, cross(lateral, up), lateral
    return [
        [value * scale for value in channel]
        for series, scale in ((accel, ACCEL_PER_MS2), (rate, GYRO_PER_RADS))
        for channel in zip(*[along(axes, each) for each in series])
    ]


def _centred(values: "tuple | list") -> "list[float]":
    mean = sum(values) / len(values)
    return [value - mean for value in values]


def _hypotenuse(first: "list[float]", second: "list[float]") -> "list[float]":
    return [sqrt(a * a + b * b) for a, b in zip(first, second)]


def _integral(channel: "list[float]") -> "list[float]":
    total, out = 0.0, []
    for value in _centred(channel):
        out.append((total + value / 2) / 4)
        total = total * _KEPT + value
    return out
