"""Counts the repetitions of a periodic exercise, in a history of the smoothed acceleration.

Once the history repeats itself, its latest period becomes a template. If enough matches of that lie
in a row behind it, a set has begun: those are counted, and then each further one as it comes.
"""

from anywear_core.fixed import dot_product, sqrt
from anywear_core.frame import FRAME_INTS
from anywear_core.native import const, ptr32
from anywear_core.spread import average, distance, likeness, move, spread
from anywear_core.wearing import SPAN_FRAMES
from anywear_core.wearing.fields import (
    ARM,
    GAIT,
    HINT,
    IN_SET,
    IS_REGULAR,
    IS_STEPPING,
    REPETITIONS,
    SPREAD,
    TILT,
    UP,
    WORN_AT,
)

# A point is the mean of eight frames, and there is one every four: 6.25 a second.
_POINT_FRAMES = const(4)
_POINTS = const(152)  # 24 s
_SHORTEST = const(4)  # points in a period: 0.64 s
_LONGEST = const(29)  # 4.6 s
_LONGEST_STRIDE = const(12)
_LEAST_COMPARED = const(8)  # a quick rhythm must have lasted as long as two periods of these
_TEMPLATE = const(3 * _POINTS)  # where it lies in the history
HISTORY_INTS = const(3 * (_POINTS + _LONGEST))

LEAST_SPREAD = const(60)  # 0.3 m/s²: more than breathing
# Q8 likenesses.
_PERIODIC = const(115)
_NEARLY_AS_LIKE = const(51)  # a period wins over its multiples, unless they are this much better
_MATCH = const(64)
_GOOD_MATCH = const(154)
_CLOSE_MATCH = const(205)
# Good matches that start a set, beside the template.
_SEVERAL = const(3)
# A hand that goes to the mouth turns far, and hardly speeds up. On what may be an arm, such motion
# takes more matches, and closer ones; if it is slow too, it is never a set.
_MANY = const(6)
_WIDE_TURN = const(300)  # 1.5 m/s² of spread
_EFFORT = const(200)  # 1 m/s², as the deviation of the acceleration's length
_EFFORT_SHARE = const(77)  # or, if that is less, Q8 of the spread
_MOST_LENGTH = const(2047)  # in eights of units, so that the sum of squares fits
_SLOW = const(21)  # points: 3.4 s
# Rhythms that are no exercise.
_FIDGET = const(100)  # 0.5 m/s² of spread
_SHUFFLE = const(450)  # of a leg or trunk that stays
_UPRIGHT = const(28378)  # within 30° of up: its Q15 cosine
_QUICK = const(7)  # points. Scrubbing is too quick for them, and shows as a period below this.
_RUNNING = const(6)  # a runner's stride is shorter, at any size
# Q4 periods from one match to the next.
_SOONEST = const(11)
_USUAL_LATEST = const(23)
_LATEST = const(35)

# Its own fields of the state array.
_HAS_HISTORY = const(49)
_WAITING = const(50)  # frames since its last point
_PERIOD = const(51)  # of the set under way, or 0
_LAST_MATCH = const(52)  # the point at which it began
_NEEDED = const(53)  # the likeness of a match in this set


def count(state: ptr32, history: ptr32, frames: ptr32, end: int, fresh: int, work: ptr32) -> None:
    """The span ends at offset `end`, and its last `fresh` frames are new."""
    is_quiet = state[SPREAD] < LEAST_SPREAD and not state[_PERIOD]
    if is_quiet or (state[IS_STEPPING] and state[IS_REGULAR]):
        forget(state)
        return
    _extend(state, history, frames, end, fresh)
    if not state[_PERIOD]:
        state[IN_SET] = 0
        period = _period(history, work)
        if period > _LONGEST_STRIDE or (state[GAIT] <= 0 and not state[IS_STEPPING]):
            _start(state, history, period, work)
    while state[_PERIOD] and _advance(state, history, work):
        state[IN_SET] += 1
        state[REPETITIONS] += 1


def forget(state: ptr32) -> None:
    state[IN_SET] = state[_HAS_HISTORY] = state[_PERIOD] = 0


def _extend(state: ptr32, history: ptr32, frames: ptr32, end: int, fresh: int) -> None:
    most = SPAN_FRAMES - _POINT_FRAMES
    waiting = min(state[_WAITING] + fresh, most)
    if not state[_HAS_HISTORY]:  # as though the wearer had always been as the span begins
        average(frames, end - SPAN_FRAMES * FRAME_INTS, FRAME_INTS, _POINT_FRAMES, history, 0)
        move(history, 0, _TEMPLATE - 3, history, 3)
        state[_HAS_HISTORY], state[_LAST_MATCH], waiting = 1, 0, most
    new = waiting // _POINT_FRAMES
    to = move(history, 3 * new, _TEMPLATE, history, 0)
    at = end - (waiting + _POINT_FRAMES) * FRAME_INTS
    for point in range(new):
        first = at + point * _POINT_FRAMES * FRAME_INTS
        average(frames, first, FRAME_INTS, 2 * _POINT_FRAMES, history, to + 3 * point)
    state[_WAITING] = waiting % _POINT_FRAMES
    state[_LAST_MATCH] = max(state[_LAST_MATCH] - new, -_LONGEST)


def _period(history: ptr32, work: ptr32) -> int:
    """The shortest lag at which the last two periods are plainly like those before, or 0."""
    best = usual = 0
    for lag in range(_SHORTEST - 1, _LONGEST + 2):  # work[lag + 1] is its likeness
        length = 2 * max(lag, _LEAST_COMPARED)
        at = _TEMPLATE - 3 * length
        if lag & 3 == 3:
            usual = spread(history, at - 3 * lag, 3, length + lag, work, 0)
        apart = distance(history, at, history, at - 3 * lag, 3, 3, length)
        work[lag + 1] = likeness(apart, usual) if usual > LEAST_SPREAD else 0
        if _SHORTEST <= lag <= _LONGEST:
            best = max(best, work[lag + 1])
    if best > _PERIODIC:
        for lag in range(_SHORTEST, _LONGEST + 1):
            if work[lag + 1] >= max(work[lag], work[lag + 2], best - _NEARLY_AS_LIKE):
                return lag
    return 0


def _start(state: ptr32, history: ptr32, period: int, work: ptr32) -> None:
    """Count back from a template, as far as the last match of an earlier set."""
    newest = point = _POINTS - period - (period >> 1)
    earliest = max(0, state[_LAST_MATCH] + _soonest(period))
    if not period or newest < earliest:
        return
    move(history, 3 * newest, 3 * (newest + period), history, _TEMPLATE)
    size = spread(history, _TEMPLATE, 3, period, work, 0)
    if size < _FIDGET or _is_like_gait(state, period, size):
        return
    matches, good, close = 1, 0, 0
    while True:
        last = point - _soonest(period)
        first = max(earliest, point - (period * _USUAL_LATEST >> 4))
        found, like = _best_match(history, period, first, last, work)
        if like < _MATCH:
            first = max(earliest, point - (period * _LATEST >> 4))
            found, like = _best_match(history, period, first, last, work)
        if like < _MATCH:
            break
        point, matches = found, matches + 1
        good += like > _GOOD_MATCH
        close += like > _CLOSE_MATCH
    if good < _SEVERAL or (size < _WIDE_TURN and period < _QUICK):
        return
    is_like_eating = (
        size >= _WIDE_TURN
        and not 0 < state[WORN_AT] < ARM
        and _effort(history, point, newest + period) < min(_EFFORT, size * _EFFORT_SHARE >> 8)
    )
    if not is_like_eating or (close >= _MANY and period < _SLOW):
        state[_PERIOD], state[_LAST_MATCH] = period, newest
        state[_NEEDED] = _GOOD_MATCH if is_like_eating else _MATCH
        state[IN_SET] = matches
        state[REPETITIONS] += matches


def _is_like_gait(state: ptr32, period: int, size: int) -> bool:
    """A shuffle; or the model says gait, and is believed. It may well call a star jump running."""
    is_upright = 0 < state[WORN_AT] < ARM and dot_product(state, TILT, state, UP) > _UPRIGHT
    if is_upright and size < _SHUFFLE and period <= _LONGEST_STRIDE:
        return True
    longest = _LONGEST_STRIDE if size < _WIDE_TURN else _RUNNING - 1
    return state[HINT] > 0 and period <= longest


def _advance(state: ptr32, history: ptr32, work: ptr32) -> bool:
    """Look for the set's next match, if the history reaches far enough. Without one it ends."""
    period, point = state[_PERIOD], state[_LAST_MATCH]
    for reach in (_USUAL_LATEST, _LATEST):
        first, last = point + _soonest(period), point + (period * reach >> 4)
        if last + period > _POINTS:
            return False
        found, like = _best_match(history, period, first, last, work)
        if like >= state[_NEEDED]:
            state[_LAST_MATCH] = found
            for at in range(3 * period):  # the template follows a tiring wearer
                history[_TEMPLATE + at] += (history[3 * found + at] - history[_TEMPLATE + at]) // 3
            return True
    state[_PERIOD] = 0
    return False


def _soonest(period: int) -> int:
    """The fewest points from one match to the next."""
    return period * _SOONEST + 8 >> 4


def _best_match(
    history: ptr32, period: int, first: int, last: int, work: ptr32
) -> "tuple[int, int]":
    """The point from which the history is nearest to the template, and its likeness."""
    best, least = -1, 1 << 20
    for point in range(first, last + 1):
        apart = distance(history, 3 * point, history, _TEMPLATE, 3, 3, period)
        if apart < least:
            best, least = point, apart
    if best < 0:
        return 0, 0
    sizes = spread(history, 3 * best, 3, period, work, 0)
    sizes += spread(history, _TEMPLATE, 3, period, work, 0)
    return best, likeness(least, sizes >> 1)


def _effort(history: ptr32, first: int, end: int) -> int:
    """The deviation of the acceleration's length between two points."""
    total = squares = 0
    for at in range(3 * first, 3 * end, 3):
        x, y, z = history[at] >> 3, history[at + 1] >> 3, history[at + 2] >> 3
        length = min(sqrt(x * x + y * y + z * z), _MOST_LENGTH)
        total += length
        squares += length * length
    mean = (total << 2) // (end - first)
    return sqrt(max(0, (squares // (end - first) << 6) - (mean * mean << 2)))
