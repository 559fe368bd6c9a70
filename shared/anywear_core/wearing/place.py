"""Learns from level walking which way is up and where the board is worn, and reads posture."""

from anywear_core.fixed import dot_product, normalise
from anywear_core.native import const, ptr32
from anywear_core.wearing.fields import (
    ARM,
    GAIT,
    IS_REFERENCE,
    IS_STEPPING,
    LEVEL,
    LYING,
    PLACE_SCORES,
    RESTING,
    SHANK,
    SPREAD,
    STANDING,
    THIGH,
    TILT,
    TRUNK,
    UP,
    UPRIGHT,
    WALKS,
    WORN_AT,
)

_LEAST_LEVEL = const(-100)  # Q7 log-odds
_LEAST_WALKS = const(3)  # about 9 s
_MEMORY = const(16)  # spans: 40 s
_MOST_SCORE = const(500)  # Q7: no one span can settle the place
_LEAD = const(200)  # by which the likeliest place must beat the next
_MOST_DOUBTS = const(2)  # spans in a row that must disagree with the wearing, to end it
_STEADY = const(400)  # 2 m/s²: a limb that moves more has no one tilt

# Q15 cosines of angles from up.
_SAME_WALK = const(28378)  # 30°
_SAME_GAIT = const(21063)  # 50°: a thigh leans further on stairs
_THIGH_RAISED = const(25102)  # 40°
_TRUNK_LEVEL = const(14876)  # 63°
_SHANK_UPRIGHT = const(28378)  # 30°; between this and the next, a shank could be doing anything
_SHANK_LEVEL = const(13848)  # 65°

# Its own fields of the state array.
_EVIDENCE = const(44)  # for each place
_DOUBTS = const(48)


def learn(state: ptr32) -> None:
    is_level = state[IS_STEPPING] and state[LEVEL] > _LEAST_LEVEL
    agreement = dot_product(state, TILT, state, UP)
    if is_level:
        disagrees = agreement < _SAME_WALK
    else:  # an arm is held in any way in a run or on stairs
        disagrees = state[IS_STEPPING] > 0 and 0 < state[WORN_AT] < ARM and agreement < _SAME_GAIT
    doubts = state[_DOUBTS] + 1 if disagrees and state[WALKS] else 0
    if doubts >= (_MOST_DOUBTS if state[WALKS] > 1 else 1):
        forget(state)
        doubts = 0
    state[_DOUBTS] = doubts
    state[IS_REFERENCE] = int(is_level and doubts == 0)
    if state[IS_REFERENCE]:
        _refine(state)


def forget(state: ptr32) -> None:
    state[WALKS] = state[WORN_AT] = 0
    for place in range(4):
        state[_EVIDENCE + place] = 0


def _refine(state: ptr32) -> None:
    walks = state[WALKS] = min(state[WALKS] + 1, _MEMORY)
    for axis in range(3):
        state[UP + axis] += (state[TILT + axis] - state[UP + axis]) // walks
    normalise(state, UP, 3)
    best = 0
    for place in range(4):
        evidence = state[_EVIDENCE + place]
        evidence += max(state[PLACE_SCORES + place], -_MOST_SCORE) - evidence // _MEMORY
        state[_EVIDENCE + place] = evidence
        if evidence > state[_EVIDENCE + best]:
            best = place
    rivals = 0
    for place in range(4):
        rivals += state[_EVIDENCE + place] > state[_EVIDENCE + best] - _LEAD
    state[WORN_AT] = best + 1 if rivals == 1 and walks >= _LEAST_WALKS else 0


def posture(state: ptr32) -> int:
    """No more than the place can tell, and nothing of a wearer who is on the move."""
    if state[SPREAD] > _STEADY or state[GAIT] > 0 or state[IS_STEPPING]:
        return 0
    place, upness = state[WORN_AT], dot_product(state, TILT, state, UP)
    if place == THIGH:
        return STANDING if upness > _THIGH_RAISED else RESTING
    if place == TRUNK:
        return UPRIGHT if upness > _TRUNK_LEVEL else LYING
    if place == SHANK:
        return UPRIGHT if upness > _SHANK_UPRIGHT else RESTING if upness < _SHANK_LEVEL else 0
    return 0
