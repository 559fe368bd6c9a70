"""Anti-aliased resampling from the sensor's rate to the chain's 25 Hz.

Each output is a weighted mean of the inputs of the last eight output periods, so it is causal
and lags by 0.16 s. The weights depend on time alone: every input rate gets the same response,
flat to 6 Hz, halved at 10.5 Hz and gone above 15 Hz.

It may doze: once the sensor has rested for a while, three outputs in four repeat the last. The lag
lets it wake before any motion reaches an output. It leaves 1 in the first int of a dozing frame's
quaternion, and otherwise 0.
"""

from array import array

from anywear_core.frame import FRAME_INTS, FRAME_MAG, FRAME_QUATERNION
from anywear_core.native import const, ptr32, viper
from anywear_core.spread import move
from anywear_core.tables import ints
from anywear_core.units import LIMIT, SAMPLE_INTS

RATE_HZ = 25
MAX_INPUT_HZ = 200  # the weighted sums reach 2³¹ at about 260 Hz

_LOWEST_MHZ = const(19_000)  # a chip at 26 Hz whose clock is a quarter slow
_PERIOD = const(1 << 20)  # Q20: time, in output periods
_HALF_WIDTH = const(4 << 20)
_CALM = const(48)  # ±0.24 m/s² and ±0.06 rad/s, on each axis
_SETTLING_FRAMES = const(200)  # four of the estimator's time constants
_DOZING_FRAMES = const(4)

# The fields of the state array.
_STEP = const(0)  # time between inputs
_AGE = const(1)  # time from the next output to the newest input
_NEWEST = const(2)  # offset of the newest input in the history; -1 before the first
_HISTORY_INTS = const(3)
ROOM = const(4)
_DOZES = const(5)
_TAKEN = const(6)  # ints of the present samples
_CALM_FRAMES = const(7)
_ANCHOR = const(8)  # six axes, when the sensor last moved
_HELD = const(14)  # the last frame that was filtered while dozing
_STATE_INTS = const(27)

# 4096 sinc(0.84 t) under a Kaiser window (β = 4, lowered to end at 0), for t = 0, 1/16, ... 4.
WEIGHTS = array("i", (
    4096, 4076, 4015, 3915, 3777, 3605, 3402, 3172, 2919, 2647, 2363, 2071, 1776, 1483, 1197,
    922, 663, 422, 203, 9, -161, -303, -419, -508, -571, -610, -626, -622, -601, -564, -515,
    -456, -392, -323, -254, -185, -120, -59, -5, 42, 82, 113, 136, 152, 159, 161, 156, 147, 134,
    119, 102, 84, 66, 49, 34, 21, 10, 1, -5, -9, -10, -9, -7, -4, 0,
))  # fmt: skip


class Resampler:
    """`room` is the most frames that one call of `fill` may make."""

    def __init__(self, rate_mhz: int, room: int, dozes: bool) -> None:
        self._highest_mhz = min(rate_mhz * 5 // 4, MAX_INPUT_HZ * 1000)
        self.history = ints((8 * self._highest_mhz // (RATE_HZ * 1000) + 2) * SAMPLE_INTS)
        self.state = state = ints(_STATE_INTS)
        state[_HISTORY_INTS], state[ROOM], state[_DOZES] = len(self.history), room, dozes
        self.restart()
        self.set_rate(rate_mhz)

    def set_rate(self, rate_mhz: int) -> None:
        """Follow the measured rate, from 19 Hz up to a quarter above the first one given."""
        rate_mhz = max(_LOWEST_MHZ, min(rate_mhz, self._highest_mhz))
        self.state[_STEP] = (RATE_HZ * 1000 * _PERIOD + rate_mhz - 1) // rate_mhz

    def most_frames(self, samples: int) -> int:
        return samples * self.state[_STEP] // _PERIOD + 2

    def restart(self) -> None:
        self.state[_NEWEST] = self.state[_AGE] = -1
        for field in range(_TAKEN, _HELD):
            self.state[field] = 0


@viper
def fill(
    state: ptr32, history: ptr32, samples: ptr32, count: int, weights: ptr32, frames: ptr32
) -> int:
    """Make frames of `count` samples, and return their number.

    If they fill the room, call it again with the same samples: it goes on where it stopped.
    """
    made = 0
    source = state[_TAKEN]
    while made < state[ROOM]:
        if state[_AGE] >= 0:
            at = made * FRAME_INTS
            dozed = state[_CALM_FRAMES] - _SETTLING_FRAMES
            if dozed <= 0 or dozed == _DOZING_FRAMES:
                _emit(history, state, weights, frames, at)
                frames[at + FRAME_QUATERNION] = 0
                if dozed >= 0:
                    frames[at + FRAME_QUATERNION] = 1
                    move(frames, at, at + FRAME_INTS, state, _HELD)
                    state[_CALM_FRAMES] = _SETTLING_FRAMES
            else:
                for field in range(FRAME_INTS):
                    frames[at + field] = state[_HELD + field]
            state[_CALM_FRAMES] += state[_DOZES]
            state[_AGE] -= _PERIOD
            made += 1
            continue
        if source == count * SAMPLE_INTS:
            source = 0
            break
        at = 6 * state[_DOZES]
        while at:
            at -= 1
            gap = samples[source + at] - state[_ANCHOR + at]
            if (_CALM - gap) | (_CALM + gap) < 0:
                state[_CALM_FRAMES] = at = 0
                for field in range(6):
                    state[_ANCHOR + field] = samples[source + field]
        at = state[_NEWEST] + SAMPLE_INTS
        copies = 1
        state[_AGE] += state[_STEP]
        if state[_NEWEST] < 0:  # the first sample stands in for all that came before it
            at = state[_AGE] = 0
            copies = state[_HISTORY_INTS] // SAMPLE_INTS
        elif at == state[_HISTORY_INTS]:
            at = 0
        state[_NEWEST] = at
        while copies:
            end = at + SAMPLE_INTS
            while at < end:
                history[at] = samples[source]
                at += 1
                source += 1
            copies -= 1
            if copies:
                source -= SAMPLE_INTS
    state[_TAKEN] = source
    return made


@viper
def _emit(history: ptr32, state: ptr32, weights: ptr32, frames: ptr32, to: int) -> None:
    """Write the output that is due into a frame. The field changes slowly, and is not filtered."""
    ax = ay = az = gx = gy = gz = total = heaviest = 0
    at = centre = state[_NEWEST]
    time = state[_AGE] + _HALF_WIDTH  # of the input at `at`, from the middle of the filter
    while time + _HALF_WIDTH > 0:
        distance = time
        if distance < 0:
            distance = 0 - distance
        if distance < _HALF_WIDTH:
            weight = weights[distance >> 16]
            weight += (weights[(distance >> 16) + 1] - weight) * (distance & 0xFFFF) >> 16
            if weight > heaviest:
                heaviest = weight
                centre = at
            total += weight
            ax += weight * history[at]
            ay += weight * history[at + 1]
            az += weight * history[at + 2]
            gx += weight * history[at + 3]
            gy += weight * history[at + 4]
            gz += weight * history[at + 5]
        time -= state[_STEP]
        if at == 0:
            at = state[_HISTORY_INTS]
        at -= SAMPLE_INTS
    frames[to] = ax
    frames[to + 1] = ay
    frames[to + 2] = az
    frames[to + 3] = gx
    frames[to + 4] = gy
    frames[to + 5] = gz
    for axis in range(to, to + 6):
        value = (frames[axis] + (total >> 1)) // total
        if value > LIMIT:  # the filter overshoots at a step
            value = LIMIT
        elif value < -LIMIT:
            value = -LIMIT
        frames[axis] = value
    for axis in range(3):
        frames[to + FRAME_MAG + axis] = history[centre + 6 + axis]
