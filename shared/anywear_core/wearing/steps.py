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
_PAST_BLOCKS = const(6)  # and may have begun so long before the first span that shows it
# Q8 of the gait's spread, in a block
_ACTIVE = const(90)
_LIVELY = const(128)  # before the walk was plain

# Its own fields of the state array.
_EVIDENCE = const(34)  # for this walk
_OWED = const(35)  # Q8 steps that are not yet counted
_STRIDE = const(36)  # of the last span with gait
_SPREAD = const(37)
_PAST = const(38)  # the spreads of the blocks before the next span, newest first


def count(state: ptr32, frames: ptr32, end: int, fresh: int, work: ptr32) -> None:
    """The span ends at offset `end`, and its last `fresh` frames are new."""
    evidence, owed = state[_EVIDENCE], state[_OWED]
    was_stepping = state[IS_STEPPING]
    if state[GAIT] > (_DOUBTFUL if was_stepping else 0):
        state[_STRIDE], state[_SPREAD] = state[STRIDE], state[SPREAD]
        length = fresh if evidence else SPAN_FRAMES
        owed += _steps_in(state, frames, end - length * FRAME_INTS, length, work)
        owed += 0 if evidence else _steps_before(state)
        evidence = min(evidence + max(1, min(state[GAIT], _CONVINCED - 1)), _CONVINCED)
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
        state[_PAST] = 0
    else:
        _remember(state, frames, end - SPAN_FRAMES * FRAME_INTS, fresh, work)
    state[_EVIDENCE], state[_OWED] = evidence, owed


def forget(state: ptr32) -> None:
    state[IS_STEPPING] = state[_EVIDENCE] = state[_OWED] = state[_PAST] = 0


def _steps_in(state: ptr32, frames: ptr32, at: int, length: int, work: ptr32) -> int:
    """In Q8. Blocks in which the wearer stands are left out."""
    least, blocks = state[_SPREAD] * _ACTIVE >> 8, length // _BLOCK_FRAMES
    active = 0
    for block in range(blocks):
        active += _block_spread(frames, at + block * length // blocks * FRAME_INTS, work) > least
    return _as_steps(state, length * active) // blocks


def _steps_before(state: ptr32) -> int:
    """In Q8: those of the lively blocks that lead up to the span without a break."""
    blocks = 0
    while blocks < _PAST_BLOCKS and state[_PAST + blocks] > state[_SPREAD] * _LIVELY >> 8:
        blocks += 1
    return _as_steps(state, blocks * _BLOCK_FRAMES)


def _remember(state: ptr32, frames: ptr32, at: int, length: int, work: ptr32) -> None:
    """The oldest frames of the span, from offset `at`, will be gone at the next look."""
    for block in range(length // _BLOCK_FRAMES):
        for older in range(_PAST + _PAST_BLOCKS - 1, _PAST, -1):
            state[older] = state[older - 1]
        state[_PAST] = _block_spread(frames, at + block * _BLOCK_FRAMES * FRAME_INTS, work)


def _block_spread(frames: ptr32, at: int, work: ptr32) -> int:
    """Every other frame is enough."""
    return spread(frames, at, 2 * FRAME_INTS, (_BLOCK_FRAMES + 1) // 2, work, 0)


def _as_steps(state: ptr32, frame_count: int) -> int:
    """In Q8, at two to the stride, which is in Q4."""
    return int((2 * WHOLE * frame_count << 4) // state[_STRIDE])
