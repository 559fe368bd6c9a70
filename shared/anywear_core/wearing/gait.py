"""Whether a span shows gait, how long a stride takes, and where on the body it is felt.

A small network decides, on features of the levelled motion: `network6.py`, or `network3.py` for an
accelerometer alone.
"""

from anywear_core import features
from anywear_core.classifiers import dense
from anywear_core.fixed import dot_product, log2
from anywear_core.frame import FRAME_INTS
from anywear_core.native import const, ptr8, ptr32, viper
from anywear_core.spread import distance, likeness
from anywear_core.transforms.levelling import hypotenuse, level
from anywear_core.transforms.vectors import copy_columns
from anywear_core.units import WHOLE
from anywear_core.wearing import SPAN_FRAMES
from anywear_core.wearing.fields import (
    GAIT,
    HINT,
    IN_SET,
    IS_REGULAR,
    LEVEL,
    PLACE_SCORES,
    SPREAD,
    STRIDE,
    TILT,
    WALKS,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The channels are the acceleration's length and its length across up; then the acceleration and,
# with a gyroscope, the angular rate, along up, forward and lateral.
LENGTH_CHANNELS = const(2)
RHYTHM_FEATURES = const(4)  # these come first, and the listed ones after them
CLASSES = const(6)  # no gait, level walking at each of the four places, and any other gait
NO_GAIT = const(-2000)  # as log-odds

_OTHER_GAIT = const(5)
_IN_A_SET = const(500)  # Q7 log-odds
LEAST_SPREAD = const(120)  # 0.6 m/s²
_LEAST_BOUNCE = const(60 * 16)  # 0.3 m/s²: the deviation of the acceleration's length

# Frames for a stride: from a sprint's 0.56 s to a slow climb's 2 s.
_SHORTEST = const(14)
_LONGEST = const(50)
# Q8 weights in a stride's merit, beside the likeness of one stride to the next.
_STEP_BOUNCE = const(141)  # the length repeats at each step,
_STEP_LIKENESS = const(-95)  # the whole vector does not,
_HALF_STEP_BOUNCE = const(-205)  # and neither repeats within a step
_HALF_STEP_LIKENESS = const(-115)
# A harder gait is a quicker one: 31 frames at a bounce of 2 m/s², and 17 % fewer at twice that.
_USUAL_STRIDE = const(2144)  # Q8 log₂ of the frames, at a bounce of 1
_QUICKENING = const(69)  # Q8
_SURPRISE = const(143)  # Q8: the merit that a stride of twice or half the usual length loses

# While the same gait goes on, only its stride is followed.
_SURE = const(250)
_SAME_LIKENESS = const(110)  # Q8
_SAME_TILT = const(32270)  # Q15: cos 10°
_MOST_SKIPS = const(7)
_MOST_IDLE_SKIPS = const(2)  # while network and label agree that there is no gait
_LEARNING_WALKS = const(8)  # until then, each span is fresh evidence of the place

# Its own fields of the state array.
_EXAMINED_TILT = const(28)
_EXAMINED_SPREAD = const(31)
_SKIPS = const(32)  # spans since that one
_ODDS = const(33)  # of gait, by the network alone


def examine(
    state: ptr32, frames: ptr32, at: int, axes: int, network: "Any", scratch: "Any"
) -> None:
    """Write the state's fields on the gait of the span from offset `at`."""
    if state[SPREAD] < LEAST_SPREAD:
        state[_ODDS] = state[LEVEL] = NO_GAIT
        state[_SKIPS] = _MOST_SKIPS
    elif state[HINT] < 0 and state[_ODDS] < 0 and state[_SKIPS] < _MOST_IDLE_SKIPS:
        state[_SKIPS] += 1
    elif not _goes_on(state, frames, at):
        _classify(state, frames, at, axes, network, scratch)
    state[GAIT] = state[_ODDS] + state[HINT]
    if state[IN_SET] and not state[IS_REGULAR]:  # a lunge or a burpee holds a step or two
        state[GAIT] -= _IN_A_SET


def forget(state: ptr32) -> None:
    state[GAIT] = state[_ODDS] = state[HINT] = 0


def _classify(
    state: ptr32, frames: ptr32, at: int, axes: int, network: "Any", scratch: "Any"
) -> None:
    state[_ODDS] = state[LEVEL] = NO_GAIT
    state[_SKIPS] = state[IS_REGULAR] = 0
    listing, scaling, layout, weights = network
    values, work, scores = scratch[2:]
    if not measure(state, frames, at, axes, listing, scratch):
        return
    state[IS_REGULAR] = int(values[0] >= _SAME_LIKENESS)
    features.rescale(values, len(scaling), scaling)
    dense.score(values, layout, weights, work, scores)
    walking = max(scores[1], scores[2], scores[3], scores[4])
    state[_ODDS] = max(walking, scores[_OTHER_GAIT]) - scores[0]
    state[LEVEL] = walking - max(scores[0], scores[_OTHER_GAIT])
    for place in range(4):
        state[PLACE_SCORES + place] = scores[1 + place] - walking
    for field in range(4):  # the spread follows the tilt
        state[_EXAMINED_TILT + field] = state[TILT + field]


def _goes_on(state: ptr32, frames: ptr32, at: int) -> bool:
    """Whether the span is so like the last one examined that the network would say the same."""
    if (
        state[_ODDS] < _SURE
        or state[_SKIPS] >= _MOST_SKIPS
        or (state[LEVEL] > 0 and state[WALKS] < _LEARNING_WALKS)
        or abs(state[SPREAD] - state[_EXAMINED_SPREAD]) > state[SPREAD] >> 2
        or dot_product(state, TILT, state, _EXAMINED_TILT) < _SAME_TILT
    ):
        return False
    lag = (state[STRIDE] + 8) >> 4
    before = _likeness(state, frames, at, lag - 1)
    peak = _likeness(state, frames, at, lag)
    after = _likeness(state, frames, at, lag + 1)
    if before > peak and lag > _SHORTEST:
        lag -= 1
        before, peak, after = _likeness(state, frames, at, lag - 1), before, peak
    elif after > peak and lag < _LONGEST:
        lag += 1
        before, peak, after = peak, after, _likeness(state, frames, at, lag + 1)
    if peak < max(before, after, _SAME_LIKENESS):
        return False
    state[STRIDE] = _summit(lag, before, peak, after)
    state[_SKIPS] += 1
    state[IS_REGULAR] = 1
    return True


def measure(state: ptr32, frames: ptr32, at: int, axes: int, listing: ptr8, scratch: "Any") -> bool:
    """Find the stride and the features, unless the span plainly shows no gait."""
    channels, statistics, values, work, _ = scratch
    copy_columns(frames, SPAN_FRAMES, at, axes, channels, LENGTH_CHANNELS * SPAN_FRAMES)
    level(channels, LENGTH_CHANNELS * SPAN_FRAMES, SPAN_FRAMES, axes // 3, work)
    hypotenuse(channels, SPAN_FRAMES, 3, 4, 1)
    hypotenuse(channels, SPAN_FRAMES, 2, 1, 0)
    features.standardise(channels, SPAN_FRAMES, (1 << LENGTH_CHANNELS + axes) - 1, statistics)
    if statistics[1] < _LEAST_BOUNCE or not _find_stride(
        state, frames, at, channels, statistics[1], values
    ):
        return False
    for index in range(len(listing) >> 2):
        value = features.measure(channels, SPAN_FRAMES, statistics, listing, 4 * index)
        values[RHYTHM_FEATURES + index] = value
    return True


def _find_stride(
    state: ptr32, frames: ptr32, at: int, channels: ptr32, bounce: int, rhythm: ptr32
) -> bool:
    """Of the lags at which the acceleration repeats, take the one most like a stride."""
    usual = _USUAL_STRIDE - (log2(bounce) * _QUICKENING >> 8)
    best = NO_GAIT
    peak = _likeness(state, frames, at, _SHORTEST - 1)
    after = _likeness(state, frames, at, _SHORTEST)
    for lag in range(_SHORTEST, _LONGEST + 1):
        before, peak, after = peak, after, _likeness(state, frames, at, lag + 1)
        if peak <= 0 or peak < before or peak < after:
            continue
        step_bounce = _bounce(channels, lag >> 1) + _bounce(channels, (lag + 1) >> 1) >> 1
        step_likeness = _likeness(state, frames, at, lag >> 1)
        surprise = log2(lag) - usual
        merit = peak + (
            _STEP_BOUNCE * step_bounce
            + _STEP_LIKENESS * step_likeness
            + _HALF_STEP_BOUNCE * max(0, _bounce(channels, (lag + 2) >> 2))
            + _HALF_STEP_LIKENESS * max(0, _likeness(state, frames, at, (lag + 2) >> 2))
            - _SURPRISE * (surprise * surprise >> 8)
            >> 8
        )
        if merit > best:
            best = merit
            state[STRIDE] = _summit(lag, before, peak, after)
            rhythm[0], rhythm[1], rhythm[2], rhythm[3] = peak, step_bounce, step_likeness, log2(lag)
    return best > NO_GAIT


@viper
def _likeness(state: ptr32, frames: ptr32, at: int, lag: int) -> int:
    """Of the acceleration to itself, `lag` frames later. Every other frame is enough."""
    later = at + lag * FRAME_INTS
    count = (SPAN_FRAMES - lag) >> 1
    apart = int(distance(frames, at, frames, later, 2 * FRAME_INTS, 2 * FRAME_INTS, count))
    return int(likeness(apart, state[SPREAD]))


def _bounce(channels: ptr32, lag: int) -> int:
    """The Q8 autocorrelation of the acceleration's length."""
    return features.dot(channels, 0, lag, SPAN_FRAMES - lag) // ((SPAN_FRAMES - lag) * WHOLE)


def _summit(lag: int, before: int, peak: int, after: int) -> int:
    """The Q4 lag at which a parabola through three neighbours is highest."""
    bend = 2 * peak - before - after + 1
    return (lag << 4) + (16 * (after - before) + bend) // (2 * bend)
