"""Single vectors and quaternions as tuples, for compiled loops."""

import math

from anywear.chain.jit import jit

Vector = tuple[float, float, float]
Quaternion = tuple[float, float, float, float]


@jit
def dot(u: Vector, v: Vector) -> float:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


@jit
def cross(u: Vector, v: Vector) -> Vector:
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


@jit
def mix(a: float, u: Vector, b: float, v: Vector) -> Vector:
    return a * u[0] + b * v[0], a * u[1] + b * v[1], a * u[2] + b * v[2]


@jit
def resized(v: Vector, size: float) -> Vector:
    """A zero vector stays zero."""
    return mix(size / math.sqrt(dot(v, v) + 1e-200), v, 0.0, v)


@jit
def normalised(w: float, x: float, y: float, z: float) -> Quaternion:
    scale = 1 / math.sqrt(w * w + x * x + y * y + z * z)
    return w * scale, x * scale, y * scale, z * scale


@jit
def product(p: Quaternion, q: Quaternion) -> Quaternion:
    x, y, z = mix(1.0, mix(p[0], q[1:], q[0], p[1:]), 1.0, cross(p[1:], q[1:]))
    return p[0] * q[0] - dot(p[1:], q[1:]), x, y, z


@jit
def turn_by(rotation_vector: Vector) -> Quaternion:
    half = math.sqrt(dot(rotation_vector, rotation_vector)) / 2
    x, y, z = resized(rotation_vector, math.sin(half))
    return math.cos(half), x, y, z


@jit
def rotate(q: Quaternion, v: Vector) -> Vector:
    across = cross(q[1:], v)
    return mix(1.0, v, 2.0, mix(q[0], across, 1.0, cross(q[1:], across)))


@jit
def blend(p: Quaternion, q: Quaternion, share: float) -> Quaternion:
    """p with a share of q, within one hemisphere, since q and -q are one rotation."""
    a, b = 1 - share, math.copysign(share, p[0] * q[0] + dot(p[1:], q[1:]))
    x, y, z = mix(a, p[1:], b, q[1:])
    return normalised(a * p[0] + b * q[0], x, y, z)


@jit
def from_axes(north: Vector, up: Vector) -> Quaternion:
    """The orientation of a sensor that sees the Earth's axes so, from its largest part."""
    (ex, ey, ez), (nx, ny, nz), (ux, uy, uz) = cross(north, up), north, up
    if uz >= 0 and ex + ny >= 0:
        return normalised(1 + ex + ny + uz, uy - nz, ez - ux, nx - ey)
    if uz >= 0:
        return normalised(nx - ey, ez + ux, nz + uy, 1 - ex - ny + uz)
    if ex > ny:
        return normalised(uy - nz, 1 + ex - ny - uz, ey + nx, ez + ux)
    return normalised(ez - ux, ey + nx, 1 - ex + ny - uz, nz + uy)
