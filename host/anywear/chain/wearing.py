"""Runs the board's kernels for rest and for the wearing over many windows."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any, NamedTuple

import numpy as np

from anywear.chain.jit import jit
from anywear_core import rest
from anywear_core.frame import FRAME_INTS, FRAME_RATE
from anywear_core.wearing import PLACES, POSTURES, SPAN_FRAMES, bearing, follower
from anywear_core.wearing.fields import HINT, REPETITIONS, STATE_INTS, STEPS, SUMMARY_INTS

_LOOK_FRAMES = 62  # the usual hop
_SETTLING_FRAMES = 6 * _LOOK_FRAMES  # by when the slowest set has had its last repetition counted
_POSE_FRAMES = 8


class Followed(NamedTuple):
    """A row for each window."""

    summaries: np.ndarray
    features: np.ndarray  # along the axes that a walk shows, if any are listed


class Wearing:
    def __init__(self, axes: int, listing: bytes | None = None, length: int = 0) -> None:
        """`listing` has the features to measure in windows of `length` frames."""
        self._axes, self._length = axes, length
        self._listing = None if listing is None else as_arrays(listing)
        self._bearing = np.zeros(bearing.USUAL + len(listing or b"") // 4, np.int32)
        channels = np.zeros(max(follower.scratch_ints(axes), 6 * length), np.int32)
        self.parts = as_arrays(follower.new_wearing(axes, channels))

    def restart(self) -> None:
        follower.restart(self.parts[0])
        bearing.restart(self._bearing)

    def follow(
        self, frames: np.ndarray, ends: np.ndarray, followed: int = 0, hints: Any = 0
    ) -> Followed:
        """For windows by the frames at which they end. The one before them ended at `followed`."""
        states = np.zeros((len(ends), STATE_INTS), np.int32)
        states[:, HINT] = hints
        _follow(self.parts, frames.ravel(), ends, int(followed), self._axes, states)
        features = states[:, :0]
        if self._listing is not None:
            features = np.zeros((len(ends), bearing.LEADING + len(self._listing) // 4), np.int32)
            window = self._length, self._listing, self.parts[3]
            _measure(self._bearing, states, frames.ravel(), ends, *window, features)
        return Followed(states[:, :SUMMARY_INTS], features)

    def totals(self, frames: np.ndarray, followed: int) -> tuple[int, int]:
        """Steps and repetitions once these frames have been followed by rest. Nothing changes."""
        state = self.parts[0]
        if len(frames):
            still = np.zeros((_SETTLING_FRAMES, FRAME_INTS), np.int32)
            still[:, :FRAME_RATE] = frames[-_POSE_FRAMES:, :FRAME_RATE].mean(axis=0)
            frames = np.concatenate([frames, still])
            ends = np.arange(
                max(followed + _LOOK_FRAMES, SPAN_FRAMES, self._length), len(frames), _LOOK_FRAMES
            )
            state = deepcopy(self).follow(frames, ends, followed, state[HINT]).summaries[-1]
        return int(state[STEPS]), int(state[REPETITIONS])


def in_words(summary: Sequence[int]) -> tuple[str, str, int, int, int, bool]:
    worn_at, posture, steps, repetitions, in_set, motionless = summary
    return PLACES[worn_at], POSTURES[posture], steps, repetitions, in_set, bool(motionless)


def at_rest(frames: np.ndarray, starts: np.ndarray, length: int, axes: int) -> np.ndarray:
    found = np.zeros(len(starts), bool)
    _at_rest(frames.ravel(), starts, length, axes, np.zeros(3, np.int32), found)
    return found


def as_arrays(parts: Any) -> Any:
    """The board's nested tuples of buffers, as Numba takes them."""
    if isinstance(parts, tuple):
        return tuple(map(as_arrays, parts))
    return np.array(memoryview(parts))


@jit
def _follow(wearing: Any, frames: Any, ends: Any, followed: int, axes: int, states: Any) -> None:
    for index in range(len(ends)):
        end = ends[index]
        follower.follow(wearing, frames, end * FRAME_INTS, end - followed, end, axes)
        followed, wearing[0][HINT] = end, states[index, HINT]
        for field in range(STATE_INTS):
            states[index, field] = wearing[0][field]


@jit
def _measure(
    own: Any, states: Any, frames: Any, ends: Any, length: int, listing: Any, scratch: Any, out: Any
) -> None:
    for index in range(len(ends)):
        end = ends[index] * FRAME_INTS
        bearing.learn(own, states[index], frames, end, scratch[3])
        at = end - length * FRAME_INTS
        bearing.measure(own, states[index], frames, at, length, listing, scratch, out[index])


@jit
def _at_rest(frames: Any, starts: Any, length: int, axes: int, work: Any, out: Any) -> None:
    for index in range(len(starts)):
        out[index] = rest.is_at_rest(frames, starts[index] * FRAME_INTS, length, axes, work)
