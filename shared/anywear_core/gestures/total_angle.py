"""Wu's one series: the length of the angular rate, summed in the sensor's axes since the start.

It also gathers the evidence for his second stage: whether the acceleration's magnitude has its
peak before its valley.
"""

from anywear_core.fixed import sqrt
from anywear_core.gestures import VIEW_INTS
from anywear_core.gestures.layout import EVIDENCE, LANES_AT_REST, MOVEMENT, WANTED
from anywear_core.native import const, ptr32, viper

STATE_INTS = 8  # zero them all to restart
# For each step: its rotation about three axes, and the acceleration's magnitude.
HISTORY_INTS = const(4)

_LARGEST_PART = const(16384)  # of an angle in units of 1/1250 rad, so that its square fits
_WIDEST = const(127)  # angle that a lane holds: 6.5 rad

# The fields of the state array, after the step's sums of acceleration and rate.
_FRAMES = const(6)
_NEWEST = const(7)


@viper
def take(state: ptr32, history: ptr32, span: int, frame: ptr32) -> int:
    """Take a frame. Returns 1 if it completes a step. The history holds `span` steps."""
    for axis in range(6):
        state[axis] = state[axis] * state[_FRAMES] + frame[axis]
    state[_FRAMES] ^= 1
    if state[_FRAMES]:
        return 0
    newest = state[_NEWEST] + HISTORY_INTS
    if newest == span * HISTORY_INTS:
        newest = 0
    state[_NEWEST] = newest
    squares = 0
    for axis in range(3):
        history[newest + axis] = state[3 + axis]
        squares += (state[axis] >> 2) * (state[axis] >> 2)
    history[newest + 3] = int(sqrt(squares))  # of two frames' mean: a low-pass near the paper's
    return 1


@viper
def describe(state: ptr32, history: ptr32, span: int, views: ptr32) -> None:
    """Fill the views that are wanted. The angle is in units of 2.9°, up to a full turn."""
    then = state[_NEWEST]
    peak = valley = history[then + 3]
    x = y = z = peak_first = view = 0
    while view < span * VIEW_INTS:
        x += history[then]
        y += history[then + 1]
        z += history[then + 2]
        if history[then + 3] > peak:  # going back in time, the last extreme found came first
            peak = history[then + 3]
            peak_first = 1
        if history[then + 3] < valley:
            valley = history[then + 3]
            peak_first = -1
        if view == 0 or views[view + WANTED] != 0:
            angle = _WIDEST
            shifted = (x >> 4) + _LARGEST_PART | (y >> 4) + _LARGEST_PART | (z >> 4) + _LARGEST_PART
            if shifted >> 15 == 0:
                squares = (x >> 4) * (x >> 4) + (y >> 4) * (y >> 4) + (z >> 4) * (z >> 4)
                if squares >> 12 < _WIDEST * _WIDEST:
                    angle = int(sqrt(squares >> 12))
            views[view] = LANES_AT_REST + angle
            views[view + 1] = views[view + 2] = views[view + 3] = LANES_AT_REST
            views[view + MOVEMENT] = 1
            views[view + EVIDENCE] = peak_first
            views[view + WANTED] = 0
        if then == 0:
            then = span * HISTORY_INTS
        then -= HISTORY_INTS
        view += VIEW_INTS
