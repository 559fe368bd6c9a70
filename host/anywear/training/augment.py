"""Copies of a recording as other people, with other sensors, might have made it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from anywear.recording import Recording
from anywear.vertical import vertical_in_sensor_frame
from anywear_core.units import GRAVITY_MS2

_CATMULL_ROM = np.array([[-1, 3, -3, 1], [2, -5, 4, -1], [-1, 0, 1, 0], [0, 2, 0, 0]]) / 2


def restyled(stretch: Recording, rng: np.random.Generator, spread: float) -> Iterator[Recording]:
    """Endless copies at other tempos, swings and vigours; `spread` is their log deviation."""
    # Gravity must keep its size and follow the changed rotation; only the rest is scaled.
    if stretch.gyro is None:
        up = stretch.accel.mean(axis=0, keepdims=True) / GRAVITY_MS2
    else:
        up = vertical_in_sensor_frame(stretch)
    motion, mean_up = stretch.accel - GRAVITY_MS2 * up, up.mean(axis=0)
    while True:
        tempo, swing, vigour = np.exp(spread * rng.normal(size=3).clip(-2, 2) * (1, 1, 1.5))
        swung, gyro = mean_up + swing * (up - mean_up), stretch.gyro
        if gyro is not None:
            swung /= np.linalg.norm(swung, axis=1, keepdims=True) + 1e-9
            gyro = gyro * swing * tempo
        accel = GRAVITY_MS2 * swung + motion * vigour * tempo
        yield at_tempo(replace(stretch, accel=accel, gyro=gyro), tempo)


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


def mirrored(stretch: Recording) -> Recording:
    """The same motion on the other side of the body. A reflection leaves angular rate alone."""
    return replace(stretch, accel=-stretch.accel, mag=None if stretch.mag is None else -stretch.mag)
