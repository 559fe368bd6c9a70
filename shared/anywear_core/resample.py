"""Anti-aliased resampling from the sensor's rate to the chain's 25 Hz.

Each output is a weighted mean of the inputs of the last eight output periods, so it is causal
and lags by 0.16 s. The weights depend on time alone: every input rate gets the same response,
flat to 6 Hz, halved at 10.5 Hz and gone above 15 Hz.
"""

from array import array

from anywear_core.frame import FRAME_MAG
from anywear_core.native import const, ptr32, viper
from anywear_core.tables import ints
from anywear_core.units import LIMIT, SAMPLE_INTS

RATE_HZ = 25
MAX_INPUT_HZ = 200  # the weighted sums reach 2³¹ at about 260 Hz

_PERIOD = const(1 << 20)  # Q20: time, in output periods
_HALF_WIDTH = const(4 << 20)

# The fields of the state array.
_STEP = const(0)  # time between inputs
_AGE = const(1)  # time from the next output to the newest input
_NEWEST = const(2)  # offset of the newest input in the history; -1 before the first
_HISTORY_INTS = const(3)

# 4096 sinc(0.84 t) under a Kaiser window (β = 4, lowered to end at 0), for t = 0, 1/16, ... 4.
WEIGHTS = array("i", (
    4096, 4076, 4015, 3915, 3777, 3605, 3402, 3172, 2919, 2647, 2363, 2071, 1776, 1483, 1197,
    922, 663, 422, 203, 9, -161, -303, -419, -508, -571, -610, -626, -622, -601, -564, -515,
    -456, -392, -323, -254, -185, -120, -59, -5, 42, 82, 113, 136, 152, 159, 161, 156, 147, 134,
    119, 102, 84, 66, 49, 34, 21, 10, 1, -5, -9, -10, -9, -7, -4, 0,
))  # fmt: skip


class Resampler:
    def __init__(self, rate_mhz: int) -> None:
        self._highest_mhz = min(rate_mhz * 5 // 4, MAX_INPUT_HZ * 1000)
        self.history = ints((8 * self._highest_mhz // (RATE_HZ * 1000) + 2) * SAMPLE_INTS)
        self.state = array("i", (0, 0, -1, len(self.history)))
        self.set_rate(rate_mhz)

    def set_rate(self, rate_mhz: int) -> None:
        """Follow the measured rate, from 25 Hz up to a quarter above the first one given."""
        rate_mhz = max(RATE_HZ * 1000, min(rate_mhz, self._highest_mhz))
        self.state[_STEP] = (RATE_HZ * 1000 * _PERIOD + rate_mhz - 1) // rate_mhz

    def restart(self) -> None:
        self.state[_NEWEST] = -1


@viper
def take(state: ptr32, history: ptr32, samples: ptr32, index: int, count: int) -> int:
    """Take samples from `index` on until an output is due. Returns the next index, or -1."""
    size = state[_HISTORY_INTS]
    while index < count:
        source = index * SAMPLE_INTS
        index += 1
        newest = state[_NEWEST]
        if newest < 0:  # the first sample stands in for all that came before it
            for offset in range(size):
                history[offset] = samples[source + offset % SAMPLE_INTS]
            state[_NEWEST] = 0
            state[_AGE] = 0
            return index
        newest += SAMPLE_INTS
        if newest == size:
            newest = 0
        state[_NEWEST] = newest
        offset = SAMPLE_INTS
        while offset:
            offset -= 1
            history[newest + offset] = samples[source + offset]
        state[_AGE] += state[_STEP]
        if state[_AGE] >= 0:
            return index
    return -1


@viper
def emit(state: ptr32, history: ptr32, weights: ptr32, frame: ptr32) -> None:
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
    frame[0] = ax
    frame[1] = ay
    frame[2] = az
    frame[3] = gx
    frame[4] = gy
    frame[5] = gz
    for axis in range(6):
        value = (frame[axis] + (total >> 1)) // total
        if value > LIMIT:  # the filter overshoots at a step
            value = LIMIT
        elif value < -LIMIT:
            value = -LIMIT
        frame[axis] = value
    for axis in range(3):
        frame[FRAME_MAG + axis] = history[centre + 6 + axis]
    state[_AGE] -= _PERIOD
