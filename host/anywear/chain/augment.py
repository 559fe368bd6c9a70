"""Copies of a recording as other people, with other sensors, might have made it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from anywear.chain.vertical import vertical_in_sensor_frame
from anywear.recordings.recording import Recording
from anywear_core.units import GRAVITY_MS2

_CATMULL_ROM = np.array([[-1, 3, -3, 1], [2, -5, 4, -1], [-1, 0, 1, 0], [0, 2, 0, 0]]) / 2


class Performance:
    """A stretch, taken apart into gravity and motion so that it can be played in another style."""

    def __init__(self, stretch: Recording) -> None:
        self._stretch = stretch
        if stretch.gyro is None:
            self._up = stretch.accel.mean(axis=0, keepdims=True) / GRAVITY_MS2
        else:
            self._up = vertical_in_sensor_frame(stretch)
        self._motion = stretch.accel - GRAVITY_MS2 * self._up

    def styled(self, tempo: float, swing: float, vigour: float) -> Recording:
        """Factors on the speed, on the angles, and on the acceleration beyond gravity."""
        mean_up, gyro = self._up.mean(axis=0), self._stretch.gyro
        up = mean_up + swing * (self._up - mean_up)  # gravity follows the wider or narrower swing
        if gyro is not None:
            up /= np.linalg.norm(up, axis=1, keepdims=True) + 1e-9
            gyro = gyro * swing * tempo
        accel = GRAVITY_MS2 * up + self._motion * vigour * tempo
        return at_tempo(replace(self._stretch, accel=accel, gyro=gyro), tempo)


def restyled(stretch: Recording, rng: np.random.Generator, spread: float) -> Iterator[Recording]:
    """Endless copies in random styles; `spread` is the factors' log deviation."""
    performance = Performance(stretch)
    while True:
        yield performance.styled(*drawn_style(rng, spread))


def drawn_style(rng: np.random.Generator, spread: float) -> np.ndarray:
    """The factors that `Performance.styled` takes."""
    return np.exp(spread * rng.normal(size=3).clip(-2, 2) * (1, 1, 1.5))


def at_tempo(stretch: Recording, tempo: float) -> Recording:
    """The same values played `tempo` times as fast, at the same sample rate."""
    steps = np.arange(0, len(stretch) - 1, tempo)
    rows, part = steps.astype(int), steps % 1
    # Catmull-Rom: straight lines would dull the fast motion of a 25 Hz recording.
    neighbours = (rows[:, None] + np.arange(-1, 3)).clip(0, len(stretch) - 1)
    weights = (np.vander(part, 4) @ _CATMULL_ROM)[:, None]

    def played(values: np.ndarray) -> np.ndarray:
        return (weights @ values[neighbours])[:, 0]

    return replace(
        stretch,
        time=stretch.time[0] + np.arange(len(steps)) / stretch.rate,
        accel=played(stretch.accel),
        gyro=None if stretch.gyro is None else played(stretch.gyro),
        mag=None if stretch.mag is None else played(stretch.mag),
        labels=None if stretch.labels is None else stretch.labels[rows],
    )
