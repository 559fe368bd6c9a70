"""Counts steps: two for each stride's worth of time in which the wearer shows gait."""

from anywear_core.frame import FRAME_INTS
from anywear_core.native import const, ptr32
from anywear_core.spread import spread
from anywear_core.units import WHOLE
from anywear_core.wearing import SPAN_FRAMES
from anywear_core.wearing.fields import GAIT, IS_STEPPING, SPREAD, STEPS, STRIDE

# Q7 log-odds. Steps are held back until two or more spans in a row add up to enough, so that a
# chance swing counts for nothing; after that, a doubtful span does not end the walk.
_CONVINCED = const(500)
_DOUBTFUL = const(-150)
_BLOCK_FRAMES = const(15)  # in which a walker takes about a step
_LAST_BLOCKS = const(2)  # a walk may reach so far into a span that shows too little of it
_ACTIVE = const(90)  # Q8 of the gait's spread

# Its own fields of the state array.
_EVIDENCE = const(34)  # for this walk
_OWED = const(35)  # Q8 steps that are not yet counted
_STRIDE = const(36)  # of the last span with gait
_SPREAD = const(37)


def count(state: ptr32, frames: ptr32, end: int, fresh: int, work: ptr32) -> None:
    """The span ends at offset `end`, and its last `fresh` frames are new."""
    evidence, owed = state[_EVIDENCE], state[_OWED]
    was_stepping = state[IS_STEPPING]
    if state[GAIT] > (_DOUBTFUL if was_stepping else 0):
        fresh = fresh if evidence else SPAN_FRAMES
        state[_STRIDE], state[_SPREAD] = state[STRIDE], state[SPREAD]
        evidence = min(evidence + max(1, min(state[GAIT], _CONVINCED - 1)), _CONVINCED)
        owed += _steps_in(state, frames, end - fresh * FRAME_INTS, fresh, work)
    elif was_stepping:
        last = min(fresh, _LAST_BLOCKS * _BLOCK_FRAMES)
        owed += _steps_in(state, frames, end - fresh * FRAME_INTS, last, work) + WHOLE // 2
        evidence = 0
    else:
        evidence = owed = 0
    state[IS_STEPPING] = int(evidence == _CONVINCED)
    if was_stepping or state[IS_STEPPING]:
        state[STEPS] += owed >> 8
        owed = owed % WHOLE if evidence else 0
    state[_EVIDENCE], state[_OWED] = evidence, owed


def forget(state: ptr32) -> None:
    state[IS_STEPPING] = state[_EVIDENCE] = state[_OWED] = 0


def _steps_in(state: ptr32, frames: ptr32, at: int, length: int, work: ptr32) -> int:
    """In Q8. Blocks in which the wearer stands are left out."""
    stride, least = state[_STRIDE], state[_SPREAD] * _ACTIVE >> 8
    blocks = length // _BLOCK_FRAMES
    active = 0
    for block in range(blocks):
        first = at + block * length // blocks * FRAME_INTS
        active += spread(frames, first, 2 * FRAME_INTS, (_BLOCK_FRAMES + 1) // 2, work, 0) > least
    return (2 * WHOLE * length * active << 4) // (blocks * stride)
