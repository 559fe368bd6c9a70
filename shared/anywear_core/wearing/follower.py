"""Runs the wearing's parts on each span."""

from anywear_core.engine import core_module
from anywear_core.features import STATISTICS_INTS
from anywear_core.fixed import normalise
from anywear_core.frame import FRAME_INTS
from anywear_core.native import const, ptr32
from anywear_core.rest import turning
from anywear_core.spread import spread
from anywear_core.tables import ints
from anywear_core.wearing import SPAN_FRAMES, gait, place, repetitions, steps
from anywear_core.wearing.fields import (
    IN_SET,
    IS_REFERENCE,
    MOTIONLESS,
    POSTURE,
    SPREAD,
    STATE_INTS,
    TILT,
)
from anywear_core.wearing.repetitions import LEAST_SPREAD

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_WORK_INTS = const(40)
_GAIT_WORDS = ("walk", "run", "jog", "stair", "tread", "step", "hik", "march")
_FOR_GAIT = const(100)  # Q7 log-odds
_AGAINST_GAIT = const(-500)
_LEAST_FRESH = const(45)  # frames between looks, for a model whose windows end more often
_ACCEL_NOISE = const(20)  # 0.1 m/s² over three axes: twice a noisy chip's
_RATE_NOISE = const(16)  # 0.02 rad/s
_TAKEN_OFF_FRAMES = const(90_000)  # an hour

# Its own fields of the state array.
_FRESH = const(25)  # frames since the last look
_UNMOVED = const(26)  # and since anything moved
_IS_IDLE = const(27)


def network_module(axes: int) -> str:
    return "wearing.network3" if axes == 3 else "wearing.network6"


def scratch_ints(axes: int) -> int:
    return (gait.LENGTH_CHANNELS + min(axes, 6)) * SPAN_FRAMES


def new_wearing(axes: int, channels: "Any") -> "Any":
    """All that `follow` keeps and uses. `channels` are `scratch_ints` that others may use too."""
    network = core_module(network_module(axes)).NETWORK
    statistics = ints(STATISTICS_INTS * (gait.LENGTH_CHANNELS + 6))
    values, work = ints(len(network[1])), ints(max(_WORK_INTS, network[2][0]))
    scratch = channels, statistics, values, work, ints(gait.CLASSES)
    return ints(STATE_INTS), ints(repetitions.HISTORY_INTS), network, scratch


def hints_of(labels: "list[str]") -> "Any":
    """What each label, and then `unknown`, says of gait. A model must know walking to say."""
    hints = ints(len(labels) + 1)
    for index, label in enumerate(labels if "walking" in labels else ()):
        hints[index] = 0 if label == "still" else _AGAINST_GAIT  # a walk starts from stillness
        for word in _GAIT_WORDS:
            if word in label.lower():
                hints[index] = _FOR_GAIT
    return hints


def restart(state: ptr32) -> None:
    """After a gap. The wearing and the totals outlast it."""
    state[_FRESH] = state[_IS_IDLE] = state[POSTURE] = state[MOTIONLESS] = 0
    gait.forget(state)
    steps.forget(state)
    repetitions.forget(state)


def follow(wearing: "Any", frames: ptr32, end: int, fresh: int, known: int, axes: int) -> None:
    """Take `fresh` new frames that end at offset `end`, of `known` that lie there unbroken."""
    state, history, network, scratch = wearing
    fresh = state[_FRESH] = min(state[_FRESH] + fresh, SPAN_FRAMES)
    state[IS_REFERENCE] = 0
    if fresh < _LEAST_FRESH or known < SPAN_FRAMES:
        return
    state[_FRESH] = 0
    at, work = end - SPAN_FRAMES * FRAME_INTS, scratch[3]
    describe(state, frames, at)
    is_motionless = state[SPREAD] <= _ACCEL_NOISE and (
        axes == 3 or turning(frames, at, SPAN_FRAMES, work) <= _RATE_NOISE
    )
    state[MOTIONLESS] = int(is_motionless)
    unmoved = min(state[_UNMOVED] + fresh, _TAKEN_OFF_FRAMES) if is_motionless else 0
    state[_UNMOVED] = unmoved
    if unmoved == _TAKEN_OFF_FRAMES:  # it may be put on again in any way
        place.forget(state)
    was_idle, state[_IS_IDLE] = (
        state[_IS_IDLE],
        int(state[SPREAD] < LEAST_SPREAD and not state[IN_SET]),
    )
    if not (was_idle and state[_IS_IDLE]):  # the first idle span has ended whatever went on
        gait.examine(state, frames, at, min(axes, 6), network, scratch)
        steps.count(state, frames, end, fresh, work)
        place.learn(state)
        repetitions.count(state, history, frames, end, fresh, work)
    state[POSTURE] = place.posture(state)


def describe(state: ptr32, frames: ptr32, at: int) -> None:
    """The tilt and spread of the span from offset `at`. Every other frame is enough."""
    state[SPREAD] = spread(frames, at, 2 * FRAME_INTS, SPAN_FRAMES // 2, state, TILT)
    normalise(state, TILT, 3)
