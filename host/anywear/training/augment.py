"""Copies of a recording as other people, with other sensors, might have made it."""

from dataclasses import replace

import numpy as np
from scipy.ndimage import map_coordinates

from anywear.recording import Recording
from anywear.vertical import vertical_in_sensor_frame
from anywear_core.units import GRAVITY_MS2


def restyled(stretch: Recording, rng: np.random.Generator, spread: float) -> Recording:
    """The same activity at another tempo, swing and vigour; `spread` is their log deviation."""
    tempo, swing, vigour = np.exp(spread * rng.normal(size=3).clip(-2, 2) * (1, 1, 1.5))
    if stretch.gyro is None:
        centre = stretch.accel.mean(axis=0)
        return at_tempo(replace(stretch, accel=centre + (stretch.accel - centre) * vigour), tempo)
    # Gravity must keep its size and follow the changed rotation; only the rest is scaled.
    up = vertical_in_sensor_frame(stretch)
    motion = stretch.accel - GRAVITY_MS2 * up
    swung = up.mean(axis=0) + swing * (up - up.mean(axis=0))
    swung /= np.linalg.norm(swung, axis=1, keepdims=True) + 1e-9
    accel = GRAVITY_MS2 * swung + motion * vigour * tempo
    return at_tempo(replace(stretch, accel=accel, gyro=stretch.gyro * swing * tempo), tempo)


def at_tempo(stretch: Recording, tempo: float) -> Recording:
    """The same values played `tempo` times as fast, at the same sample rate."""
    steps = np.arange(0, len(stretch) - 1, tempo)

    def played(values: np.ndarray) -> np.ndarray:
        # Cubic: straight lines would dull the fast motion of a 25 Hz recording.
        return np.column_stack([map_coordinates(a, [steps], mode="mirror") for a in values.T])

    return replace(
        stretch,
        time=stretch.time[0] + np.arange(len(steps)) / stretch.rate,
        accel=played(stretch.accel),
        gyro=None if stretch.gyro is None else played(stretch.gyro),
        mag=None if stretch.mag is None else played(stretch.mag),
        labels=None if stretch.labels is None else stretch.labels[steps.astype(int)],
    )


def mirrored(stretch: Recording) -> Recording:
    """The same motion on the other side of the body. A reflection leaves angular rate alone."""
    return replace(stretch, accel=-stretch.accel, mag=None if stretch.mag is None else -stretch.mag)
