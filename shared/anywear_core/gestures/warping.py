"""Dynamic time warping over a stream: a match may start at any step.

Each template point has one cell, which holds the cheapest match that has reached the point. A cell
is `cost << 8 | age`, so one comparison picks a path and its start travels with it.

A template point is POINT_BYTES: the eleven series, then its size (its distance from rest, over
four). A point of size 0 is a wildcard, which matches anything at no cost.
"""

from anywear_core.native import const, ptr8, ptr32, viper

POINT_BYTES = 12
DEAD = const(1 << 29)

_POINT_BYTES = const(12)
_SIZE = const(11)
_VIEW_INTS = const(14)
_WANTED = const(13)

# The fields of the settings table.
_TEMPLATES = const(0)
_SPAN = const(1)  # steps in the longest match: at most 255
_WARP_COST = const(2)  # of each step that repeats or skips a point

# The fields of a template's row.
_ROW_INTS = const(7)
_POINTS = const(0)
_HEAD_START = const(5)  # the cost that a match may run up before its first point ...
_ALLOWANCE = const(6)  # ... and what each point adds to that, in Q8 of its size


@viper
def clear(cells: ptr32, count: int, from_age: int) -> None:
    """Drop the matches of this age or more."""
    for index in range(count):
        if cells[index] & 255 >= from_age:
            cells[index] = DEAD


@viper
def advance(settings: ptr32, rows: ptr32, points: ptr8, cells: ptr32, views: ptr32) -> None:
    """Extend all matches by one step. Those that have fallen hopelessly behind are dropped."""
    warp = settings[_WARP_COST] << 8
    span = settings[_SPAN]
    cell = 0
    point = 0
    for template in range(settings[_TEMPLATES]):
        row = template * _ROW_INTS
        end = cell + rows[row + _POINTS]
        bound = rows[row + _HEAD_START] << 8
        allowance = rows[row + _ALLOWANCE]
        diagonal = 0  # a fresh start
        best = DEAD
        while cell < end:
            size = points[point + _SIZE]
            bound += size * allowance
            best += warp  # this step has also served the point before
            if diagonal < best:
                best = diagonal
            diagonal = cells[cell] + 1
            if diagonal + warp < best:
                best = diagonal + warp
            if best < bound and best & 255 < span:
                view = (best & 255) * _VIEW_INTS
                if size:
                    # Unrolled, with |d| as (d ^ sign) - sign: this is where the time goes.
                    d = views[view] - points[point]
                    cost = (d ^ d >> 31) - (d >> 31)
                    d = views[view + 1] - points[point + 1]
                    cost += (d ^ d >> 31) - (d >> 31)
                    d = views[view + 2] - points[point + 2]
                    cost += (d ^ d >> 31) - (d >> 31)
                    d = views[view + 3] - points[point + 3]
                    cost += (d ^ d >> 31) - (d >> 31)
                    d = views[view + 4] - points[point + 4]
                    cost += (d ^ d >> 31) - (d >> 31)
                    d = views[view + 5] - points[point + 5]
                    cost += (d ^ d >> 31) - (d >> 31)
                    d = views[view + 6] - points[point + 6]
                    cost += (d ^ d >> 31) - (d >> 31)
                    d = views[view + 7] - points[point + 7]
                    cost += (d ^ d >> 31) - (d >> 31)
                    d = views[view + 8] - points[point + 8]
                    cost += (d ^ d >> 31) - (d >> 31)
                    d = views[view + 9] - points[point + 9]
                    cost += (d ^ d >> 31) - (d >> 31)
                    d = views[view + 10] - points[point + 10]
                    cost += (d ^ d >> 31) - (d >> 31)
                    best += cost << 8
                views[view + _VIEW_INTS + _WANTED] = 1
            else:
                best = DEAD
            cells[cell] = best
            cell += 1
            point += _POINT_BYTES
