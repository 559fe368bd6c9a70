"""Lengths, products and angles of single vectors, each held in three neighbouring ints."""

from anywear_core.compass import elevation
from anywear_core.fixed import normalise
from anywear_core.native import ptr32, viper
from anywear_core.transforms.lengths import vector_length
from anywear_core.units import RIGHT_ANGLE


@viper
def shrink(work: ptr32, at: int) -> None:
    """Halve a vector until it is within ±2¹⁴, so that its cross products stay below 2³⁰."""
    peak = 0
    for index in range(at, at + 3):
        peak |= work[index] ^ (work[index] >> 31)
    shift = 0
    while peak >> shift >> 14:
        shift += 1
    for index in range(at, at + 3):
        work[index] >>= shift


@viper
def cross(work: ptr32, u: int, v: int) -> None:
    """u ← u × v."""
    x = work[u]
    y = work[u + 1]
    z = work[u + 2]
    work[u] = y * work[v + 2] - z * work[v + 1]
    work[u + 1] = z * work[v] - x * work[v + 2]
    work[u + 2] = x * work[v + 1] - y * work[v]


@viper
def angle_between(work: ptr32, u: int, v: int) -> int:
    """Q12 radians, or 0 if either vector is zero. Both are overwritten."""
    if int(normalise(work, u, 3)) == 0 or int(normalise(work, v, 3)) == 0:
        return 0
    cosine = (work[u] * work[v] + work[u + 1] * work[v + 1] + work[u + 2] * work[v + 2]) >> 15
    cross(work, u, v)
    sine = int(vector_length(work[u] >> 15, work[u + 1] >> 15, work[u + 2] >> 15))
    return (RIGHT_ANGLE - int(elevation(cosine, sine)) + 4) >> 3
