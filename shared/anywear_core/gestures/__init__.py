"""Spots taught movements in the stream of frames, by dynamic time warping in fixed memory.

Two frames make a step. At each step a series module (`invariants` or `total_angle`) describes the
movement, `warping` extends every template's partial matches, and `arbiter` picks the events.

Some series are measured from the start of the movement, which differs from match to match. So a
series module fills one *view* for each age, in steps, that a live match has. A view is VIEW_INTS:

    0 to 3      the eleven series, each 0 to 255 and 128 at rest, in three 10-bit lanes to an int;
                above each stands a guard bit, for a subtraction to borrow
    4           how much the wearer has moved since the start, 1 to 2¹⁶
    5           the second stage's evidence: 1, -1, or 0 for none
    6           set by `warping` if the next step needs this view, and cleared once it is filled
"""

SERIES = 11
LANES, LANE_BITS = 3, 10
VIEW_INTS = 7
AT_REST = 128
FRAMES_PER_STEP = 2
STEP_MS = 80
LAG_STEPS = 2  # by which the resampler delays the signal


def step_ms(step: int) -> int:
    """When the movement that a step describes began, counted from the first sample."""
    return max(step - LAG_STEPS, 0) * STEP_MS
