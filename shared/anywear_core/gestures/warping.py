"""Dynamic time warping over a stream: a match may start at any step.

Each template point has one cell, which holds the cheapest match that has reached the point. A cell
is `cost << 8 | age`, so one comparison picks a path and its start travels with it.

A template point is POINT_INTS: the eleven series in the lanes of a view, and in the twelfth lane
its size (its distance from rest, over four). A point of size 0 is a wildcard, which matches
anything at no cost. Other points cost the sum of the series' absolute differences.
"""

from anywear_core.gestures import SERIES, VIEW_INTS
from anywear_core.gestures.layout import (
    AGE_MASK,
    ALLOWANCE,
    HEAD_START,
    POINTS,
    ROW_INTS,
    SPAN,
    TEMPLATES,
    WANTED,
    WARP_COST,
)
from anywear_core.native import const, ptr32, viper

POINT_INTS = const(4)
DEAD = const(1 << 29)

_GUARDS = const(256 << 20 | 256 << 10 | 256)  # set in every view
_MOST = const(255)  # in a lane
_VALUES = const(_MOST << 20 | _MOST << 10 | _MOST)
_LANE = const(1023)  # the lowest of an int's three


@viper
def clear(cells: ptr32, first: int, count: int, from_age: int) -> None:
    """Drop the matches of this age or more."""
    for index in range(first, first + count):
        if cells[index] & AGE_MASK >= from_age:
            cells[index] = DEAD


@viper
def advance(
    points: ptr32, views: ptr32, cells: ptr32, settings: ptr32, rows: ptr32, reaches: ptr32
) -> None:
    """Extend all matches by one step. Those that have fallen hopelessly behind are dropped.

    This is where the time goes, so each template's cells are visited only up to its reach, from
    which on they are all dead.
    """
    warp = settings[WARP_COST] << 8
    span = settings[SPAN]
    guards = _GUARDS  # a local is one load, and a large constant several
    values = _VALUES
    dead = DEAD
    cell = 0
    for template in range(settings[TEMPLATES]):
        row = template * ROW_INTS
        end = cell + rows[row + POINTS]
        bound = rows[row + HEAD_START] << 8
        allowance = rows[row + ALLOWANCE]
        diagonal = 0  # a fresh start
        best = dead
        reach = cell
        while cell < end:
            point = cell * POINT_INTS
            last = points[point + 3]
            bound += (last >> 20) * allowance
            before = cells[cell] + 1
            if before < best:  # stay on this point, or let this step serve two
                best = before
            best += warp
            if diagonal < best:
                best = diagonal
            diagonal = before
            if best < bound and best & AGE_MASK < span:
                view = (best & AGE_MASK) * VIEW_INTS
                views[view + VIEW_INTS + WANTED] = 1
                if last >> 20:
                    # Three differences at a time. A lane keeps its guard unless it is negative;
                    # flipping the others leaves 255 - |d| in each, or one more if d < 0.
                    d = views[view] - points[point]
                    kept = d & guards
                    near = (kept - (kept >> 8) ^ d) & values
                    d = views[view + 1] - points[point + 1]
                    kept = d & guards
                    near += (kept - (kept >> 8) ^ d) & values
                    d = views[view + 2] - points[point + 2]
                    kept = d & guards
                    near += (kept - (kept >> 8) ^ d) & values
                    d = views[view + 3] - last
                    kept = d & guards
                    near += (kept - (kept >> 8) ^ d) & values >> 10
                    near = (near >> 20) + (near >> 10 & _LANE) + (near & _LANE)
                    best += SERIES * _MOST - near << 8
                cells[cell] = best
                best += warp  # hurrying costs double, or a brief jerk would pass for anything
                cell += 1
                reach = cell
            elif cell < reaches[template]:
                cells[cell] = best = dead
                cell += 1
            else:
                break
        reaches[template] = reach
        cell = end
