"""Finds signs by the muscles' energy in windows of 120 ms, against a threshold that adapts.

Levels and the threshold are 256 log₂ of a window's energy. Five windows above the threshold
start a sign, and four below it end one. The threshold is twice the background: the level that a
third of recent windows stay below. It keeps between the model's ceiling and an eighth of that.
"""

from array import array

from anywear_core.native import const, ptr32, viper

ONSET_WINDOWS = const(5)
OCTAVE = const(256)
OCTAVES = const(3)  # from the ceiling down to the floor

_ENDING_WINDOWS = const(4)
_RISE = const(8)  # a window; it doubles in 4 s,
_FALL = const(16)  # and halves in 2 s

# The fields of the state array.
SINCE_END = const(0)  # windows between the end of the sign just found and now
_THRESHOLD = const(1)  # -1 before the first window
_FLOOR = const(2)
_CEILING = const(3)
_LONGEST = const(4)
_RUN = const(5)  # windows since a sign, or what may become one, began
_SILENT = const(6)  # the last of those that were below the threshold


def initial_state(ceiling: int, longest: int, octaves: int = OCTAVES) -> "array[int]":
    return array("i", (0, -1, max(0, ceiling - octaves * OCTAVE), ceiling, longest, 0, 0))


@viper
def adapt(state: ptr32, level: int) -> int:
    threshold = state[_THRESHOLD]
    if threshold < 0:
        threshold = level + OCTAVE
    elif level + OCTAVE > threshold:
        threshold += _RISE
    else:
        threshold -= _FALL
    if threshold > state[_CEILING]:
        threshold = state[_CEILING]
    if threshold < state[_FLOOR]:
        threshold = state[_FLOOR]
    state[_THRESHOLD] = threshold
    return threshold


@viper
def finish(state: ptr32) -> int:
    """End the sign that is under way. Returns its windows, or 0 if there is none."""
    run = state[_RUN]
    state[_RUN] = 0
    state[SINCE_END] = state[_SILENT]
    if run < ONSET_WINDOWS:
        return 0
    return run - state[_SILENT]


@viper
def step(state: ptr32, level: int) -> int:
    """Take one window. Returns the windows of the sign that it completes, or 0."""
    if level > int(adapt(state, level)):
        state[_SILENT] = 0
    elif state[_RUN] >= ONSET_WINDOWS:
        state[_SILENT] += 1
    else:
        state[_RUN] = 0
        return 0
    state[_RUN] += 1
    if state[_RUN] == state[_LONGEST] or state[_SILENT] == _ENDING_WINDOWS:
        return int(finish(state))
    return 0
