"""What the samples themselves say about their units."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from anywear.recordings.sensors.constants import GRAVITY

_GRAVITY_SECONDS = 2.0  # several strides, over which a body's own acceleration averages out
_TURN_SECONDS = 0.4  # slow enough for gravity to outweigh the jolts of a step
_MAX_WINDOWS = 600  # spread over the recording, so that a long one costs no more
_SAMPLES_PER_TURN_WINDOW = 400
_LEAST_JUDGED_SECONDS = 4
_CALM = 0.2  # of its mean, the deviation of length in an easy walk
_TINY = 1e-30


@dataclass(frozen=True, eq=False)
class Pull:
    """The lasting part of an accelerometer's reading, in the file's own unit."""

    size: float  # typical length of a window's mean
    share: float  # of the window's mean length: 1 at rest, near 0 where gravity was removed
    weakest: float  # mean length in the weakest windows; under gravity never much below 1 g
    slow: float  # typical length over 0.4 s, in which a stride cancels and a swing does not
    lengths: np.ndarray  # (windows, samples)
    moment: int  # samples in a fifth of a second

    @property
    def is_calm(self) -> bool:
        """Whether its length holds steady, as gravity's does however the sensor turns."""
        return bool(
            np.median(self.lengths.std(axis=1) / (self.lengths.mean(axis=1) + _TINY)) < _CALM
        )

    @property
    def gravity(self) -> float:
        return float(np.median(self.lengths)) if self.is_calm else self.size

    def near(self, length: float) -> float:
        """The share of samples within a tenth of `length`."""
        return float(np.mean(np.abs(self.lengths / length - 1) < 0.1))

    def is_gravity(self, one_g: float) -> bool:
        """Jogging without gravity is as strong as rest with it, but neither lasting nor steady."""
        if not 0.75 <= self.weakest / one_g <= 3.2:
            return False
        # A sweeping gesture has little that lasts, but it starts and ends at rest.
        near = np.abs(self.lengths / one_g - 1) < 0.1
        rests = sliding_window_view(near, self.moment, axis=1).all(axis=2).mean()
        lasts = self.share >= 0.5 or (self.share >= 0.35 and near.mean() >= 0.2)
        framed = self.share >= 0.1 and near[0, :3].all() and near[-1, -3:].all()
        return bool(lasts or framed or (self.share >= 0.15 and rests >= 0.02) or rests >= 0.7)

    def swings(self, one_g: float) -> bool:
        """Whether gravity only cancels because it swings half round, as in a crunch."""
        return self.weakest > 0.75 * one_g and self.share >= 0.1 and 0.7 < self.slow / one_g < 1.5


@dataclass(frozen=True)
class Turning:
    """How gravity turned in the sensor's frame, against what the gyroscope says in rad/s."""

    ratio: float  # of the two sizes: about 1 for rad/s, and 1/57 for deg/s; NaN if there is none
    agreement: float  # their correlation, without its sign: a swinging limb reverses it
    tilt_rate: float  # rad/s, root mean square, by the accelerometer
    tilting: float  # the share of the rotation that is not about the vertical, and so shows
    peak: float  # the gyroscope's 99th percentile, in its own unit


def pull(accel: np.ndarray, rate: float) -> Pull:
    windows = _tamed(accel[_windows(len(accel), round(_GRAVITY_SECONDS * rate))])
    # Where the sensor gave zeros or one value, it says nothing about gravity.
    first, last = windows[:, 0], windows[:, -1]
    live = np.any(first != last, axis=1) & np.any(first, axis=1) & np.any(last, axis=1)
    windows = windows[live] if live.any() else windows
    span = min(max(1, round(_TURN_SECONDS * rate)), windows.shape[1])
    parts = windows[::4, : windows.shape[1] // span * span].reshape(-1, span, 3)
    lasting = np.linalg.norm(windows.mean(axis=1), axis=1)
    lengths = _lengths(windows)
    length = np.maximum(lengths.mean(axis=1), _TINY)
    return Pull(
        size=float(np.median(lasting)),
        share=float(np.median(lasting / length)),
        weakest=float(np.percentile(length, 20)),
        slow=float(np.median(_lengths(parts.mean(axis=1)))),
        lengths=lengths,
        moment=min(max(3, round(0.2 * rate)), lengths.shape[1]),
    )


def turning(accel: np.ndarray, gyro: np.ndarray, rate: float) -> Turning:
    """A vector that is fixed in the world obeys da/dt = a × ω in the sensor's frame."""
    rows = _windows(len(accel), max(_SAMPLES_PER_TURN_WINDOW, round(4 * rate)), overlap=1)
    accel, gyro = _tamed(accel[rows]), _tamed(gyro[rows])
    peak = float(np.percentile(np.linalg.norm(gyro, axis=2), 99))
    span = min(max(2, round(_TURN_SECONDS * rate)), rows.shape[1] // 4)
    if span < 2:
        return Turning(np.nan, 0.0, 0.0, 0.0, peak)
    expected = np.cross(accel, gyro)
    gravity = max(_rms(accel), _TINY)
    tilting = _rms(expected) / max(gravity * _rms(gyro), _TINY)
    expected = _smoothed((expected[:, 1:] + expected[:, :-1]) / 2, span)
    seen = _smoothed(np.diff(accel, axis=1) * rate, span)
    up = _smoothed(accel[:, 1:], span)
    up /= np.maximum(np.linalg.norm(up, axis=2, keepdims=True), _TINY)
    seen -= up * (seen * up).sum(axis=2, keepdims=True)  # bouncing is not turning
    if _rms(seen) < 0.05 * gravity:  # nor is the gyroscope's bias, which matters at rest
        expected -= expected.mean(axis=1, keepdims=True)
        seen -= seen.mean(axis=1, keepdims=True)
    if min(_rms(seen), _rms(expected)) < 1e-9 * gravity:
        return Turning(np.nan, 0.0, 0.0, tilting, peak)
    agreement = abs(
        float(np.vdot(seen, expected) / np.linalg.norm(seen) / np.linalg.norm(expected))
    )
    return Turning(_rms(seen) / _rms(expected), agreement, _rms(seen) / gravity, tilting, peak)


def wrong_gravity(accel: np.ndarray, rate: float) -> float | None:
    """Gravity in g, where it is clearly not 1. The bounds lie beyond all of the public sets."""
    windows = accel[_windows(len(accel), round(_GRAVITY_SECONDS * rate), overlap=1)] / GRAVITY
    lengths = _lengths(windows)
    length = np.maximum(lengths.mean(axis=1), _TINY)
    unrest = lengths.std(axis=1) / length
    at_rest = length[unrest < 0.03]
    wrong = at_rest[np.abs(np.log(at_rest)) > np.log(1.25)]
    if len(wrong) >= max(min(2, len(length)), 0.2 * len(at_rest)):
        return float(np.median(wrong))
    if len(accel) < _GRAVITY_SECONDS * rate:
        return None  # a fall or a blow may fill it
    lasting = _lengths(windows.mean(axis=1))
    size, share = float(np.median(lasting)), np.median(lasting / length)
    is_calm, usual = np.median(unrest) < _CALM, float(np.median(length))
    if np.median(unrest) < 0.1 and usual > 1.35 and len(accel) > _LEAST_JUDGED_SECONDS * rate:
        return usual
    # On average a body feels at least its weight, and far more only while it is flung about.
    if usual < 0.7 or size > 5 or (size > 1.72 and share > 0.87) or (is_calm and usual > 1.85):
        return usual if is_calm else size
    return None


def wrong_turning(accel: np.ndarray, gyro: np.ndarray, rate: float) -> float | None:
    """How many times too much a gyroscope reads, where gravity clearly shows it.

    A swinging limb blurs that: in the public sets it seems to read from 0.37 to 3.6 times.
    """
    if len(accel) < _LEAST_JUDGED_SECONDS * rate:
        return None
    turn = turning(accel, gyro, rate)
    if turn.agreement < 0.8 or turn.tilt_rate < 0.2:
        return None
    excess = 1 / turn.ratio
    return None if 0.29 < excess < (3.3 if turn.agreement > 0.9 else 6) else excess


def lasting_spin(gyro: np.ndarray, rate: float) -> float | None:
    """The rate of a turning that never lets up, as no wearer's does."""
    some = sampled(gyro)
    spin = float(np.linalg.norm(some.mean(axis=0)))
    return (
        spin if spin > 2 and len(gyro) > 5 * rate and spin > 2 * _rms(some - some.mean(0)) else None
    )


def is_whole(values: np.ndarray) -> bool:
    some = sampled(values)
    return bool((some == np.rint(some)).all())


def sampled(values: np.ndarray) -> np.ndarray:
    """Enough rows, spread over the recording, to judge it by."""
    return values[:: max(1, len(values) // 20_000)]


def _lengths(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("...i,...i->...", vectors, vectors))


def _tamed(windows: np.ndarray) -> np.ndarray:
    """With a usual sample in place of each wild one, which would outweigh all the others."""
    peak, usual = max(windows.max(), -windows.min()), np.abs(windows[:, ::4]).mean()
    if peak > 20 * usual:
        lengths = _lengths(windows)
        wild = lengths > 8 * np.maximum(np.percentile(lengths, 95, axis=1, keepdims=True), usual)
        windows = np.where(wild[..., None], np.median(windows, axis=1, keepdims=True), windows)
    return windows


def _rms(vectors: np.ndarray) -> float:
    return float(np.sqrt(3 * np.mean(vectors**2)))


def _windows(count: int, length: int, overlap: int = 4) -> np.ndarray:
    length = min(max(length, 4), count)
    number = min(_MAX_WINDOWS, 1 + -(-overlap * (count - length) // length))
    return np.linspace(0, count - length, number).astype(int)[:, None] + np.arange(length)


def _smoothed(values: np.ndarray, span: int) -> np.ndarray:
    """Two running means along each window."""
    for _ in range(2):
        total = np.cumsum(values, axis=1)
        values = (total[:, span:] - total[:, :-span]) / span
    return values
