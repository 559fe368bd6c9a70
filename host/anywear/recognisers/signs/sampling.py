"""What a board's ADC would read, if the muscle signals of a recording were on its pins."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from anywear.recognisers.tables import Tables
from anywear.recordings.recording import Emg, Recording, sampling_rate
from anywear.support.errors import AnywearError
from anywear_core import signs
from anywear_core.resample import RATE_HZ

MAX_CHANNELS = 16
MIN_PER_STEP, MAX_PER_STEP = 2, 40  # 50 to 1,000 Hz
MAX_STEP_SAMPLES = 320  # of all channels: see `anywear_core.signs.muscles`
MAX_GAIN = 40

_HIGH_PASS_HZ = 5
_COUNTS = 4096
_READING_PER_COUNT = 16


@dataclass(frozen=True)
class Sampling:
    per_step: int  # samples of each channel in 40 ms
    channels: int
    gain: int = 0  # log₂ of the counts to one unit of the recordings

    @classmethod
    def of(cls, recordings: Sequence[Recording]) -> Self:
        """The nearest to these recordings that the board can do."""
        muscles = [emg_of(recording) for recording in recordings]
        channels = muscles[0].values.shape[1]
        for recording, emg in zip(recordings, muscles, strict=True):
            if emg.values.shape[1] != channels or channels > MAX_CHANNELS:
                raise AnywearError(
                    f"{_name(recording)} has {emg.values.shape[1]} EMG channels. Give every "
                    f"recording the same ones, at most {MAX_CHANNELS}."
                )
        rate = float(np.median([sampling_rate(emg.time) for emg in muscles]))
        if round(rate / RATE_HZ) < MIN_PER_STEP:
            raise AnywearError(
                f"The EMG has {rate:.0f} samples a second. Record it at "
                f"{MIN_PER_STEP * RATE_HZ} or more."
            )
        per_step = min(round(rate / RATE_HZ), MAX_PER_STEP, MAX_STEP_SAMPLES // channels)
        return cls(per_step, channels, fitting_gain(muscles))

    @classmethod
    def stored_in(cls, tables: Tables) -> Self:
        emg = tables["signs.emg"]
        return cls(emg[signs.PER_STEP], emg[signs.CHANNELS], emg[signs.GAIN])

    @property
    def rate_hz(self) -> int:
        return self.per_step * RATE_HZ

    @property
    def pole(self) -> int:
        return round(-256 * math.expm1(-2 * math.pi * _HIGH_PASS_HZ / self.rate_hz))

    def read(self, recording: Recording, steps: int) -> np.ndarray:
        """(sample, channel) readings from the recording's start. None is interpolated."""
        emg = emg_of(recording)
        if emg.values.shape[1] != self.channels:
            raise AnywearError(
                f"{_name(recording)} has {emg.values.shape[1]} EMG channels, and this model "
                f"needs {self.channels}. Use the electrodes that it was trained with."
            )
        times = recording.time[0] + np.arange(steps * self.per_step) / self.rate_hz
        return readings(emg, times, self.gain)


def emg_of(recording: Recording) -> Emg:
    if recording.emg is None or len(recording.emg.time) < 2:
        raise AnywearError(
            f"{_name(recording)} has no muscle signals, and signs are found by them. "
            "Give it the columns emg1, emg2 and so on."
        )
    return recording.emg


def fitting_gain(muscles: Sequence[Emg]) -> int:
    """0 for counts that a 12-bit ADC could have given; else the power of 16 that fits them."""
    span = max(float(np.ptp(emg.values, axis=0).max()) for emg in muscles)
    is_whole = all((emg.values == np.rint(emg.values)).all() for emg in muscles)
    if not span or (is_whole and span < _COUNTS):
        return 0
    return int(np.clip(4 * math.floor(math.log2(_COUNTS / span) / 4), -MAX_GAIN, MAX_GAIN))


def readings(emg: Emg, times: np.ndarray, gain: int) -> np.ndarray:
    """What `read_u16` gives at these times: the nearest samples, moved into its range."""
    nearest = np.searchsorted((emg.time[1:] + emg.time[:-1]) / 2, times)
    counts = np.rint(emg.values * 2.0**gain)
    middle = np.rint(np.median(counts, axis=0)) - _COUNTS // 2
    lowest, highest = counts.min(axis=0), counts.max(axis=0)
    zero = np.where(highest - lowest < _COUNTS, lowest, middle)
    return (counts[nearest] - zero).clip(0, _COUNTS - 1).astype(np.int32) * _READING_PER_COUNT


def _name(recording: Recording) -> str:
    return recording.source or "The recording"
