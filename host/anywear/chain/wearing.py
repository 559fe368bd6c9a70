"""Runs the board's kernels for rest and for the wearing over many windows."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

import numpy as np

from anywear.chain.jit import jit
from anywear_core import rest
from anywear_core.frame import FRAME_INTS, FRAME_RATE
from anywear_core.tables import ints
from anywear_core.wearing import (
    HINT,
    PLACES,
    POSTURES,
    REPETITIONS,
    SPAN_FRAMES,
    STEPS,
    SUMMARY_INTS,
    follower,
)

_LOOK_FRAMES = 62  # the usual hop
_SETTLING_FRAMES = 6 * _LOOK_FRAMES  # by when the slowest set has had its last repetition counted
_POSE_FRAMES = 8


class Wearing:
    def __init__(self, axes: int) -> None:
        self._axes = axes
        self.parts = as_arrays(follower.new_wearing(axes, ints(follower.scratch_ints(axes))))

    def restart(self) -> None:
        follower.restart(self.parts[0])

    def follow(
        self, frames: np.ndarray, ends: np.ndarray, followed: int, hints: np.ndarray
    ) -> np.ndarray:
        """A summary for each window, by its last frame. The one before them ended at `followed`."""
        summaries = np.zeros((len(ends), SUMMARY_INTS), np.int32)
        _follow(self.parts, frames.ravel(), ends, int(followed), hints, self._axes, summaries)
        return summaries

    def totals(self, frames: np.ndarray, followed: int) -> tuple[int, int]:
        """Steps and repetitions once these frames have been followed by rest. Nothing changes."""
        state = self.parts[0]
        if len(frames):
            still = np.zeros((_SETTLING_FRAMES, FRAME_INTS), np.int32)
            still[:, :FRAME_RATE] = frames[-_POSE_FRAMES:, :FRAME_RATE].mean(axis=0)
            frames = np.concatenate([frames, still])
            ends = np.arange(max(followed + _LOOK_FRAMES, SPAN_FRAMES), len(frames), _LOOK_FRAMES)
            hints = np.full(len(ends), state[HINT])
            state = deepcopy(self).follow(frames, ends, followed, hints)[-1]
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
def _follow(
    wearing: Any, frames: Any, ends: Any, followed: int, hints: Any, axes: int, out: Any
) -> None:
    for index in range(len(ends)):
        end = ends[index]
        follower.follow(wearing, frames, end * FRAME_INTS, end - followed, end, axes)
        followed, wearing[0][HINT] = end, hints[index]
        for field in range(out.shape[1]):
            out[index, field] = wearing[0][field]


@jit
def _at_rest(frames: Any, starts: Any, length: int, axes: int, work: Any, out: Any) -> None:
    for index in range(len(starts)):
        out[index] = rest.is_at_rest(frames, starts[index] * FRAME_INTS, length, axes, work)
