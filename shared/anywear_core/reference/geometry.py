"""Vectors and w-first quaternions, as tuples."""

from math import cos, sin, sqrt

Vector = tuple  # of three floats, or four for a quaternion


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def norm(values: Vector) -> float:
    return sqrt(sum([value * value for value in values]))


def unit(values: Vector) -> Vector:
    length = norm(values) or 1.0
    return tuple([value / length for value in values])


def mix(a: Vector, share_a: float, b: Vector, share_b: float) -> Vector:
    return tuple([x * share_a + y * share_b for x, y in zip(a, b)])


def multiply(p: Vector, q: Vector) -> Vector:
    pw, px, py, pz = p
    qw, qx, qy, qz = q
    return (
        pw * qw - px * qx - py * qy - pz * qz,
        pw * qx + px * qw + py * qz - pz * qy,
        pw * qy - px * qz + py * qw + pz * qx,
        pw * qz + px * qy - py * qx + pz * qw,
    )


def from_rotation_vector(vector: Vector) -> Vector:
    angle = norm(vector)
    scale = sin(angle / 2) / angle if angle else 0.5
    return cos(angle / 2), vector[0] * scale, vector[1] * scale, vector[2] * scale


def earth_axes(q: Vector) -> Vector:
    """East, north and up as the sensor sees them: the rows of the rotation matrix."""
    w, x, y, z = q
    return (
        (1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)),
        (2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)),
        (2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)),
    )


def from_earth_axes(east: Vector, north: Vector, up: Vector) -> Vector:
    """Each row below is the quaternion times one of its parts; the longest is the most exact."""
    rows = (
        (1 + east[0] + north[1] + up[2], up[1] - north[2], east[2] - up[0], north[0] - east[1]),
        (up[1] - north[2], 1 + east[0] - north[1] - up[2], east[1] + north[0], east[2] + up[0]),
        (east[2] - up[0], east[1] + north[0], 1 - east[0] + north[1] - up[2], north[2] + up[1]),
        (north[0] - east[1], east[2] + up[0], north[2] + up[1], 1 - east[0] - north[1] + up[2]),
    )
    return unit(max(rows, key=norm))


def along(axes: Vector, vector: Vector) -> Vector:
    return dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)
