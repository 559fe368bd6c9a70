"""A recording as a continuous signal, looped, for a chip to sample at its own rate."""

from collections.abc import Sequence

import numpy as np

from anywear.recordings.recording import Emg, Recording
from anywear.support.errors import AnywearError

_HALF_TAPS = 16
_KAISER_BETA = 7.0
_KERNEL_STEPS = 4096
_MOST_SAMPLES = 20_000_000
_KERNEL_AT = np.linspace(0, _HALF_TAPS, _KERNEL_STEPS + 1)
_KERNEL = np.sinc(_KERNEL_AT) * np.kaiser(2 * _KERNEL_STEPS + 1, _KAISER_BETA)[_KERNEL_STEPS:]


def in_turn(recordings: Sequence[Recording]) -> Recording:
    """One after another from time 0, at the first one's rate, with the sensors that all have."""
    if len(recordings) == 1:
        return recordings[0]
    parts = [stretch for recording in recordings for stretch in recording.stretches()]
    if not parts:
        raise AnywearError("The recordings are too short to replay.")
    rate = parts[0].rate
    parts = [p.at(p.time[0] + np.arange(round(p.duration * rate)) / rate) for p in parts]

    def joined(field: str) -> np.ndarray | None:
        values = [getattr(part, field) for part in parts]
        return None if any(v is None for v in values) else np.concatenate(values)

    starts = np.cumsum([0, *map(len, parts)]) / rate
    muscles = [(p.emg, start - p.time[0]) for p, start in zip(parts, starts, strict=False) if p.emg]
    emg = None
    if len(muscles) == len(parts) and len({m.values.shape[1] for m, _ in muscles}) == 1:
        times = np.concatenate([m.time + shift for m, shift in muscles])
        emg = Emg(np.maximum.accumulate(times), np.concatenate([m.values for m, _ in muscles]))
    accel = np.concatenate([part.accel for part in parts])
    time = np.arange(len(accel)) / rate
    return Recording(time, accel, joined("gyro"), joined("mag"), joined("labels"), emg)


class Motion:
    def __init__(self, recording: Recording) -> None:
        if len(recording) < 2:
            raise AnywearError(
                "The recording is too short to replay: it needs two samples or more."
            )
        span = recording.time[-1] - recording.time[0]
        count = round(span * recording.rate) + 1
        if count > _MOST_SAMPLES:
            raise AnywearError(
                "The recording, with its gaps, is too long to replay. Use a part of it."
            )
        self.adc = None
        if recording.emg is not None:
            from anywear.board.virtual.adc import Adc

            self.adc = Adc(recording)
        grid = np.linspace(recording.time[0], recording.time[-1], count)
        if count != len(recording) or np.abs(grid - recording.time).max() * recording.rate > 0.25:
            recording = recording.at(grid)
        sensors = (recording.accel, recording.gyro, recording.mag)
        self._values = np.hstack([np.zeros((count, 3)) if s is None else s for s in sensors])
        self._rate = (count - 1) / span
        self.first_time, self.loop_seconds = float(recording.time[0]), count / self._rate
        self.has_mag = recording.mag is not None
        self.origin: float | None = None  # the board's time at the recording's first sample

    def sample(self, times: np.ndarray, rate: float) -> np.ndarray:
        """(n, 9) values at the board's `times`, by windowed sinc, band-limited to `rate` / 2."""
        elapsed = np.zeros_like(times) if self.origin is None else times - self.origin
        position = np.maximum(elapsed, 0)[:, None] * self._rate
        cutoff = min(1.0, rate / self._rate)
        reach = int(np.ceil(_HALF_TAPS / cutoff))
        indices = np.floor(position).astype(np.int64) + np.arange(1 - reach, reach + 1)
        weights = np.interp(np.abs(indices - position) * cutoff, _KERNEL_AT, _KERNEL, right=0)
        weights /= weights.sum(axis=1, keepdims=True)
        rows = self._values[np.maximum(indices, 0) % len(self._values)]
        return np.einsum("nt,ntc->nc", weights, rows)
