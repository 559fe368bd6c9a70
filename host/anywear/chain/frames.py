"""Runs the board's own kernels over whole recordings, giving the same integers as the board."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy import signal

from anywear.chain.jit import jit
from anywear.recordings.recording import Recording
from anywear_core import compass, orientation, resample, units
from anywear_core.engine import core_module
from anywear_core.features import STATISTICS_INTS
from anywear_core.frame import FRAME_INTS
from anywear_core.resample import MAX_INPUT_HZ, RATE_HZ, emit, take
from anywear_core.transforms import WORK_INTS

FRAME_SECONDS = 1 / RATE_HZ
DELAY_FRAMES = 4  # the resampler's lag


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
    samples, rate = to_samples(stretch), stretch.rate
    if not RATE_HZ - 0.0005 < rate <= MAX_INPUT_HZ:
        samples, rate = _into_range(samples, rate)
    return frames_of(samples, round(rate * 1000), estimator)


def frames_of(samples: np.ndarray, rate_mhz: int, estimator: str = "orientation") -> np.ndarray:
    resampler = resample.Resampler(rate_mhz)
    room = int(len(samples) * RATE_HZ * 1000 / rate_mhz * 1.0001) + 2
    frames = np.zeros((room, FRAME_INTS), np.int32)
    arrays = (resampler.state, resampler.history, resample.WEIGHTS)
    frames = frames[: _resample(*map(np.asarray, arrays), samples.ravel(), len(samples), frames)]
    state = np.zeros(orientation.STATE_INTS, np.int32)
    if estimator in _ESTIMATOR_LOOPS:
        _ESTIMATOR_LOOPS[estimator](state, frames)
    else:
        update = kernel(estimator, "update")
        for frame in frames:
            update(state, frame)
    return frames


def _into_range(samples: np.ndarray, rate: float) -> tuple[np.ndarray, float]:
    """Bring a rate that no supported sensor delivers to one that the resampler takes."""
    up, down = (int(2 * RATE_HZ // rate), 1) if rate < RATE_HZ else (1, int(rate // 100))
    changed = signal.resample_poly(samples.astype(float), up, down, axis=0, padtype="edge")
    return np.rint(changed).clip(-units.LIMIT, units.LIMIT).astype(np.int32), rate * up / down


@jit
def _resample(state: Any, history: Any, weights: Any, samples: Any, count: int, out: Any) -> int:
    made = 0
    index = take(state, history, samples, 0, count)
    while index >= 0:
        emit(state, history, weights, out[made])
        made += 1
        index = take(state, history, samples, index, count)
    return made


@jit
def _estimate_on_six_axes(state: Any, frames: Any) -> None:
    for index in range(len(frames)):
        orientation.update(state, frames[index])


@jit
def _estimate_on_nine_axes(state: Any, frames: Any) -> None:
    for index in range(len(frames)):
        compass.update(state, frames[index])


_ESTIMATOR_LOOPS = {"orientation": _estimate_on_six_axes, "compass": _estimate_on_nine_axes}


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
