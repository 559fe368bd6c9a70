"""Runs the board's own kernels over whole recordings, giving the same integers as the board."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy import signal

from anywear.chain.jit import jit
from anywear.recordings.recording import Recording
from anywear_core import orientation, units
from anywear_core.engine import core_module
from anywear_core.features import STATISTICS_INTS
from anywear_core.frame import FRAME_INTS
from anywear_core.resample import MAX_INPUT_HZ, RATE_HZ, WEIGHTS, Resampler
from anywear_core.transforms import WORK_INTS

FRAME_SECONDS = 1 / RATE_HZ
DELAY_FRAMES = 4  # the resampler's lag

_ALL_FRAMES = 1 << 30


@cache
def kernel(module: str, name: str) -> Callable[..., Any]:
    """A kernel of `anywear_core`, compiled for NumPy arrays."""
    return jit(getattr(core_module(module), name))


def to_samples(recording: Recording) -> np.ndarray:
    """(n, 9) int32 in the chain's units, clipped as a sensor clips."""
    samples = np.zeros((len(recording), units.SAMPLE_INTS), np.int32)
    for first, values, scale in (
        (0, recording.accel, units.ACCEL_PER_MS2),
        (3, recording.gyro, units.GYRO_PER_RADS),
        (6, recording.mag, units.MAG_PER_UT),
    ):
        if values is not None:
            scaled = np.nan_to_num(np.rint(values * scale), copy=False)
            samples[:, first : first + 3] = scaled.clip(-units.LIMIT, units.LIMIT)
    return samples


def to_frames(stretch: Recording, estimator: str = "orientation") -> np.ndarray:
    """(m, 13) frames of an evenly sampled stretch. Frame k is at time[0] + k / 25."""
    return FrameMaker(estimator).push(stretch)


def frames_of(samples: np.ndarray, rate_mhz: int, estimator: str = "orientation") -> np.ndarray:
    return FrameMaker(estimator).push_samples(samples, rate_mhz)


class FrameMaker:
    """Resamples one unbroken stretch and estimates its orientation, whole or piece by piece."""

    def __init__(self, estimator: str) -> None:
        self._update, self._dozes = kernel(estimator, "update"), estimator == "dozing"
        self._estimate = np.zeros(orientation.STATE_INTS, np.int32)
        self._resampler: Resampler | None = None

    def push(self, piece: Recording) -> np.ndarray:
        """Each piece is evenly sampled, and starts with the last sample of the one before."""
        samples, rate, repeated = to_samples(piece), piece.rate, 1
        if not RATE_HZ - 0.0005 < rate <= MAX_INPUT_HZ:
            samples, rate = _into_range(samples, rate)
            repeated = max(1, round(rate / piece.rate))
        if self._resampler:
            samples = samples[repeated:]
            rate = len(samples) / (piece.time[-1] - piece.time[0])
        return self.push_samples(samples, round(rate * 1000))

    def push_samples(self, samples: np.ndarray, rate_mhz: int) -> np.ndarray:
        resampler = self._resampler = self._resampler or Resampler(
            rate_mhz, _ALL_FRAMES, self._dozes
        )
        resampler.set_rate(rate_mhz)
        frames = np.zeros((resampler.most_frames(len(samples)), FRAME_INTS), np.int32)
        state, history, weights = map(np.asarray, (resampler.state, resampler.history, WEIGHTS))
        fill = kernel("resample", "fill")
        made = fill(state, history, samples.ravel(), len(samples), weights, frames.ravel())
        self._update(self._estimate, frames.ravel(), made)
        return frames[:made]


def _into_range(samples: np.ndarray, rate: float) -> tuple[np.ndarray, float]:
    """Bring a rate that no supported sensor delivers to one that the resampler takes."""
    up, down = (int(2 * RATE_HZ // rate), 1) if rate < RATE_HZ else (1, int(rate // 100))
    changed = signal.resample_poly(samples.astype(float), up, down, axis=0, padtype="edge")
    return np.rint(changed).clip(-units.LIMIT, units.LIMIT).astype(np.int32), rate * up / down


@dataclass(frozen=True)
class WindowChain:
    """The stages from a window of frames to its features, by their modules in `anywear_core`."""

    transform: str
    length: int  # frames
    listing: bytes  # four bytes a feature

    @property
    def wanted(self) -> int:
        """One bit for each channel that the features read."""
        return sum(1 << channel for channel in {*self.listing[1::4], *self.listing[2::4]})

    def channels(self, frames: np.ndarray, starts: np.ndarray) -> Iterator[np.ndarray]:
        """Each window's (channel, frame) array. The same buffer is yielded every time."""
        count = core_module(self.transform).CHANNEL_COUNT
        apply, wanted = kernel(self.transform, "apply"), self.wanted or (1 << count) - 1
        out, work = np.zeros((count, self.length), np.int32), np.zeros(WORK_INTS, np.int32)
        for start in starts:
            apply(
                frames[start : start + self.length].ravel(), self.length, out.ravel(), wanted, work
            )
            yield out

    def features(self, frames: np.ndarray, starts: np.ndarray) -> np.ndarray:
        """(window, feature) before scaling."""
        compute, wanted = kernel("features", "compute"), self.wanted
        listing = np.frombuffer(self.listing, np.uint8)
        statistics = np.zeros(STATISTICS_INTS * core_module(self.transform).CHANNEL_COUNT, np.int32)
        out = np.zeros((len(starts), len(listing) // 4), np.int32)
        for row, channels in zip(out, self.channels(frames, starts), strict=True):
            compute(channels.ravel(), self.length, wanted, statistics, listing, len(row), row)
        return out


def window_starts(frame_count: int, length: int, hop: int) -> np.ndarray:
    return np.arange(0, frame_count - length + 1, hop)
