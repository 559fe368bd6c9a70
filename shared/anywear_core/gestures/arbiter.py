"""Turns finished matches into events: one for each movement, soon after it ends.

A match's *distance* is its cost as a share of its template's scale, in Q10. Of the matches that
overlap, the one with the most *merit* wins: closeness times the movement that it accounts for. So
a long gesture beats a short one that resembles a part of it.
"""

from anywear_core.gestures import VIEW_INTS
from anywear_core.gestures.layout import (
    AGE_MASK,
    EVIDENCE,
    FARTHEST,
    LABEL,
    MOVEMENT,
    POINTS,
    ROW_INTS,
    SCALE,
    SECOND_STAGE,
    TEMPLATES,
    WORTHLESS,
)
from anywear_core.gestures.warping import DEAD, POINT_INTS, clear
from anywear_core.native import const, ptr32, viper

STATE_INTS = 11  # zero them all to restart
NO_MATCH = const(1 << 20)

_PATIENCE = const(4)  # steps that a match waits for a better one: 0.32 s
_WORTH_A_STEP = const(3)  # of distance, for a match to end that much later
_SPARE_STEPS = const(5)  # that any match may take beyond its longest
_DOUBT = const(50)  # per cent of confidence that the farthest match loses
_SHARED_STEPS = const(4)  # by which one gesture may run into the next

# The fields of the state array: an event that is due, then the match that waits in the same form.
_DUE = const(0)
_WAITING = const(5)
_MERIT = const(0)  # 0 if there is none
_WHICH = const(1)  # the label
_PERCENT = const(2)
_FIRST = const(3)  # steps ago
_LAST = const(4)
_CLOSEST = const(10)  # the distance of the match that waits


@viper
def distance(cell: int, points: int, scale: int) -> int:
    """Of the match in a cell, which may take from half to 2.5 times as long as its template."""
    steps = (cell & AGE_MASK) + 1
    if cell >= DEAD or 2 * steps < points or 2 * steps > 5 * points + 2 * _SPARE_STEPS:
        return NO_MATCH
    cost = cell >> 8  # below 2²¹: at most 405 steps and points, of 3,315 each
    if steps > points:  # it has more steps to pay for
        cost = cost * 2 * points // (steps + points)
    elif 4 * steps < 3 * points:  # up to a quarter more: one stride can mimic a whole swing
        cost = cost * (7 * points - 4 * steps) // (4 * points)
    return (cost << 9) // scale << 1


@viper
def release(state: ptr32) -> int:
    """Make the waiting match due. Returns 1 if there was one."""
    if state[_WAITING + _MERIT] == 0:
        return 0
    for field in range(_WAITING):
        state[_DUE + field] = state[_WAITING + field]
    state[_WAITING + _MERIT] = 0
    return 1


@viper
def make_way(state: ptr32, settings: ptr32, rows: ptr32, cells: ptr32) -> None:
    """Drop the matches that would report the due event's movement a second time."""
    cell = 0
    for template in range(settings[TEMPLATES]):
        row = template * ROW_INTS
        shared = _SHARED_STEPS
        if rows[row + LABEL] == state[_DUE + _WHICH]:  # its own second half may resemble it
            shared = 1
        clear(cells, cell, rows[row + POINTS], state[_DUE + _LAST] + shared)
        cell += rows[row + POINTS]


@viper
def overtaken(
    state: ptr32, settings: ptr32, rows: ptr32, points: ptr32, cells: ptr32, views: ptr32
) -> int:
    """1 if the waiting match is only the beginning of another gesture that is still under way."""
    cell = 0
    for template in range(settings[TEMPLATES]):
        row = template * ROW_INTS
        scale = 0
        for index in range(rows[row + POINTS]):
            scale += points[cell * POINT_INTS + 3] >> 20 << 2  # four times the point's size
            age = cells[cell] & AGE_MASK
            if scale > 0 and age >= state[_WAITING + _FIRST] - _SHARED_STEPS:
                so_far = int(distance(cells[cell], index + 1, scale))
                if so_far <= rows[row + FARTHEST] and rows[row + LABEL] != state[_WAITING + _WHICH]:
                    merit = (settings[WORTHLESS] - so_far) * views[age * VIEW_INTS + MOVEMENT]
                    if merit > state[_WAITING + _MERIT] + (state[_WAITING + _MERIT] >> 2):
                        return 1
            cell += 1
    return 0


@viper
def judge(
    state: ptr32, settings: ptr32, rows: ptr32, points: ptr32, cells: ptr32, views: ptr32
) -> int:
    """Weigh the matches that end at this step. Returns 1 if an event is due."""
    due = 0
    state[_WAITING + _FIRST] += 1
    state[_WAITING + _LAST] += 1
    last_cell = -1
    for template in range(settings[TEMPLATES]):
        row = template * ROW_INTS
        last_cell += rows[row + POINTS]
        if cells[last_cell] >= DEAD:
            continue
        age = cells[last_cell] & AGE_MASK
        found = int(distance(cells[last_cell], rows[row + POINTS], rows[row + SCALE]))
        view = age * VIEW_INTS
        if found > rows[row + FARTHEST] or views[view + EVIDENCE] * rows[row + SECOND_STAGE] < 0:
            continue
        if state[_WAITING + _MERIT] > 0 and age < state[_WAITING + _LAST]:  # it follows on
            due = int(release(state))
            make_way(state, settings, rows, cells)
        merit = (settings[WORTHLESS] - found) * views[view + MOVEMENT]
        better = merit - state[_WAITING + _MERIT]
        if state[_WAITING + _MERIT] > 0 and rows[row + LABEL] == state[_WAITING + _WHICH]:
            # By merit it would spread into whatever follows, and by a hair into the rest.
            better = state[_CLOSEST] - found - _WORTH_A_STEP * state[_WAITING + _LAST]
        if merit > state[_WAITING + _MERIT]:
            state[_WAITING + _MERIT] = merit
        if better > 0:
            state[_CLOSEST] = found
            state[_WAITING + _WHICH] = rows[row + LABEL]
            state[_WAITING + _PERCENT] = 100 - _DOUBT * found // rows[row + FARTHEST]
            state[_WAITING + _FIRST] = age
            state[_WAITING + _LAST] = 0
    if state[_WAITING + _MERIT] == 0:
        state[_WAITING + _FIRST] = state[_WAITING + _LAST] = 0
    elif state[_WAITING + _LAST] >= _PATIENCE:
        if int(overtaken(state, settings, rows, points, cells, views)):
            state[_WAITING + _MERIT] = 0
        else:
            due = int(release(state))
            make_way(state, settings, rows, cells)
    return due
