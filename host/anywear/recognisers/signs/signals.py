"""Runs the board's sign kernels over whole recordings, giving the same integers as the board."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from anywear.chain.frames import to_frames
from anywear.chain.jit import jit
from anywear.recognisers.signs.checks import MAX_WINDOWS
from anywear.recognisers.signs.sampling import Sampling
from anywear.recordings.recording import Recording
from anywear_core import fixed
from anywear_core.resample import RATE_HZ
from anywear_core.signs import LAG_FRAMES, WINDOW_STEPS, features, muscles, segmenter, series

_HIGHEST_OCTAVE = 30


class Cut(NamedTuple):
    """A run of the segmenter's windows."""

    first: int
    windows: int

    @property
    def seconds(self) -> tuple[float, float]:
        end = self.first + self.windows
        return self.first * WINDOW_STEPS / RATE_HZ, end * WINDOW_STEPS / RATE_HZ


@dataclass(frozen=True, eq=False)
class Signals:
    """Both streams of one stretch, in step, over a whole number of windows."""

    sampling: Sampling
    motion: np.ndarray  # (step, 6)
    muscles: np.ndarray  # the filtered samples' bytes
    levels: np.ndarray  # (window,) 256 log₂ of the energy

    @classmethod
    def of(cls, stretch: Recording, sampling: Sampling) -> Self:
        steps = int(stretch.duration * RATE_HZ + 0.5) // WINDOW_STEPS * WINDOW_STEPS
        # The frames lag, so the last sample is held until they have caught up.
        count = len(stretch) + int((LAG_FRAMES + 2) / RATE_HZ * stretch.rate) + 1
        time = stretch.time[0] + np.arange(count) / stretch.rate
        frames = to_frames(replace(stretch, labels=None, mag=None).at(time))
        motion = frames[LAG_FRAMES : LAG_FRAMES + steps, : features.MOTION_INTS].copy()
        raw = sampling.read(stretch, steps).ravel()
        filtered = np.zeros(2 * len(raw), np.uint8)
        levels = np.zeros(steps // WINDOW_STEPS, np.int32)
        baselines = np.full(sampling.channels, muscles.UNPRIMED, np.int32)
        _filter(_emg_table(sampling), baselines, raw, filtered, levels)
        return cls(sampling, motion, filtered, levels)

    @property
    def whole(self) -> Cut:
        return Cut(0, len(self.levels))

    def untrained_cuts(self) -> list[Cut]:
        """The signs found where no model bounds the threshold."""
        return self.cuts(_HIGHEST_OCTAVE * segmenter.OCTAVE, MAX_WINDOWS, _HIGHEST_OCTAVE)

    def cuts(self, ceiling: int, longest: int, octaves: int = segmenter.OCTAVES) -> list[Cut]:
        """The signs that the segmenter finds. One that is under way at the end counts too."""
        state = np.asarray(segmenter.initial_state(ceiling, longest, octaves))
        found = np.zeros((len(self.levels) // segmenter.ONSET_WINDOWS + 1, 2), np.int32)
        return [Cut(*row) for row in found[: _segment(state, self.levels, found)].tolist()]

    def part(self, first: int, end: int) -> Self:
        """The windows from `first` up to `end`."""
        windows = slice(max(first, 0), end)
        motion = self.motion.reshape(len(self.levels), -1, features.MOTION_INTS)[windows]
        filtered = self.muscles.reshape(len(self.levels), -1)[windows].ravel()
        motion = motion.reshape(-1, features.MOTION_INTS)
        return replace(self, motion=motion, muscles=filtered, levels=self.levels[windows])

    def features(self, cut: Cut, listing: bytes) -> np.ndarray:
        """Before scaling."""
        first, count = cut.first * WINDOW_STEPS, cut.windows * WINDOW_STEPS
        out = np.zeros(len(listing) // 3, np.int32)
        _measure(
            self.motion.ravel(), self.muscles, _emg_table(self.sampling), first, count,
            np.frombuffer(listing, np.uint8), np.asarray(series.COSINES), out,
        )  # fmt: skip
        return out


def _emg_table(sampling: Sampling) -> np.ndarray:
    return np.array([sampling.per_step, sampling.channels, sampling.pole], np.int32)


@jit
def _filter(emg: Any, baselines: Any, raw: Any, out: Any, levels: Any) -> None:
    at = 0
    for window in range(len(levels)):
        energy = 0
        for _ in range(WINDOW_STEPS):
            energy += muscles.high_pass(emg, baselines, raw, at, out, at)
            at += emg[0] * emg[1]
        levels[window] = fixed.log2(energy + 1)


@jit
def _segment(state: Any, levels: Any, found: Any) -> int:
    count = 0
    for index in range(len(levels)):
        windows = segmenter.step(state, levels[index])
        if not windows and index == len(levels) - 1:
            windows = segmenter.finish(state)
        if windows:
            found[count, 0] = index + 1 - state[segmenter.SINCE_END] - windows
            found[count, 1] = windows
            count += 1
    return count


@jit
def _measure(
    motion: Any, filtered: Any, emg: Any, first: int, count: int,
    listing: Any, cosines: Any, out: Any,
) -> None:  # fmt: skip
    steps = len(motion) // features.MOTION_INTS
    work, stats = np.zeros(count * emg[0], np.int32), np.zeros(series.STATS_INTS, np.int32)
    for channel in range(features.MOTION_CHANNELS + emg[1]):
        muscle = channel - features.MOTION_CHANNELS
        if muscle < 0:
            length = features.load_motion(motion, steps, first, count, channel, work)
        else:
            length = features.load_muscle(filtered, emg, steps, first, count, muscle, work)
        features.describe(work, length, channel, listing, len(out), cosines, stats, out)
