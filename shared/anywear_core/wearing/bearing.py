"""The limb's own axes as a walk shows them, and features measured along those.

Up is the walk's mean acceleration. A walker's body speeds up and rises in turn, so that the
acceleration circles about the lateral axis: that gives the other two, with their signs, and needs
no gyroscope. Each feature is given as its difference from what it was in the walk.
"""

from anywear_core import features
from anywear_core.features import STATISTICS_INTS
from anywear_core.fixed import dot_product, normalise
from anywear_core.frame import FRAME_INTS
from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.spread import average
from anywear_core.transforms.vectors import copy_columns, rotate
from anywear_core.units import WHOLE
from anywear_core.wearing import SPAN_FRAMES
from anywear_core.wearing.fields import IS_REFERENCE, IS_STEPPING, TILT, UP, WALKS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Before the listed features: the mean acceleration along each axis, whether the axes are known, and
# whether their walk is over. A walk hardly differs from itself, whatever kind it is.
LEADING = const(5)

_LAG_INTS = const(39)  # three frames: a quarter of a step
_LEAST_SPANS = const(2)
_FIRST_SPANS = const(12)  # half a minute sets the axes,
_LATER_WEIGHT = const(256)  # and later walks, which may be of other kinds, only nudge them
_SAME_UP = const(30274)  # Q15: cos 22.5°

# The fields of its array. The first three are the rows of a Q15 matrix.
_UP = const(0)
_FORWARD = const(3)
_LATERAL = const(6)
_MEANS = const(9)  # Q19: of the spans' tilts, then of their axes of circling
_SPANS = const(15)
_IS_OVER = const(16)
USUAL = const(17)  # Q8: each listed feature in the walk


def restart(bearing: ptr32) -> None:
    bearing[_IS_OVER] = min(bearing[_SPANS], 1)


def learn(bearing: ptr32, state: ptr32, frames: ptr32, end: int, work: ptr32) -> None:
    """Follow the wearing's `state`, whose span ends at offset `end`."""
    if not state[WALKS] or dot_product(state, UP, bearing, _UP) < _SAME_UP:
        bearing[_SPANS] = bearing[_IS_OVER] = 0
    if not state[IS_STEPPING] and bearing[_SPANS]:
        bearing[_IS_OVER] = 1
    if not state[IS_REFERENCE]:
        return
    if state[WALKS] == 1:
        bearing[_SPANS] = bearing[_IS_OVER] = 0
    bearing[_SPANS] = min(bearing[_SPANS] + 1, _FIRST_SPANS + 1)
    at = end - SPAN_FRAMES * FRAME_INTS
    average(frames, at, FRAME_INTS, SPAN_FRAMES, work, 0)
    _circling(frames, at, end - _LAG_INTS, work)
    normalise(work, 3, 3)
    for axis in range(6):
        value = (state[TILT + axis] if axis < 3 else work[axis]) << 4
        bearing[_MEANS + axis] += (value - bearing[_MEANS + axis]) // _weight(bearing)
    for axis in range(3):
        bearing[_UP + axis] = bearing[_MEANS + axis]
        bearing[_LATERAL + axis] = bearing[_MEANS + 3 + axis] >> 4
    normalise(bearing, _UP, 3)
    _cross(bearing, _LATERAL, _UP, _FORWARD)
    _cross(bearing, _UP, _FORWARD, _LATERAL)


def measure(
    bearing: ptr32, state: ptr32, frames: ptr32, at: int, length: int, listing: ptr8,
    scratch: "Any", out: ptr32,
) -> None:  # fmt: skip
    """The leading and the listed features of the window from offset `at`; all 0 before a walk."""
    count, is_known = len(listing) >> 2, bearing[_SPANS] >= _LEAST_SPANS
    if bearing[_SPANS]:
        channels, wanted = scratch[0], 0b111
        for index in range(count):
            wanted |= 1 << listing[4 * index + 1] | 1 << listing[4 * index + 2]
        for first in range(0, 6 if wanted >> 3 else 3, 3):
            copy_columns(frames, length, at + first, 3, channels, first * length)
            rotate(channels, bearing, first * length, length, 1, length)
        features.compute(channels, length, wanted, scratch[1], listing, count, out)
    for index in range(count - 1, -1, -1):
        usual = bearing[USUAL + index]
        if state[IS_REFERENCE]:
            bearing[USUAL + index] = usual + ((out[index] << 8) - usual) // _weight(bearing)
        out[LEADING + index] = out[index] - (usual >> 8) if is_known else 0
    for axis in range(3):
        out[axis] = scratch[1][STATISTICS_INTS * axis] >> 6 if is_known else 0
    out[3], out[4] = WHOLE * is_known, WHOLE * is_known * bearing[_IS_OVER]


def _weight(bearing: ptr32) -> int:
    return int(bearing[_SPANS]) if bearing[_SPANS] <= _FIRST_SPANS else _LATER_WEIGHT


def _cross(rows: ptr32, a: int, b: int, to: int) -> None:
    """The unit vector along a × b."""
    for axis in range(3):
        first, second = (axis + 1) % 3, (axis + 2) % 3
        ahead = rows[a + first] * (rows[b + second] >> 2)
        rows[to + axis] = ahead - rows[a + second] * (rows[b + first] >> 2)
    normalise(rows, to, 3)


@viper
def _circling(frames: ptr32, at: int, end: int, work: ptr32) -> None:
    """work[3:6] ← Σ a × (a three frames later), about the mean in work[0:3]. It stays below 2³⁰."""
    work[3] = work[4] = work[5] = 0
    while at < end:
        x = (frames[at] - work[0]) >> 5
        y = (frames[at + 1] - work[1]) >> 5
        z = (frames[at + 2] - work[2]) >> 5
        next_x = (frames[at + _LAG_INTS] - work[0]) >> 5
        next_y = (frames[at + _LAG_INTS + 1] - work[1]) >> 5
        next_z = (frames[at + _LAG_INTS + 2] - work[2]) >> 5
        work[3] += y * next_z - z * next_y
        work[4] += z * next_x - x * next_z
        work[5] += x * next_y - y * next_x
        at += FRAME_INTS
