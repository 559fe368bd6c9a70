"""Random motion, and what a sensor that follows a path would read."""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.spatial.transform import Rotation

from anywear.recordings.recording import Recording
from anywear_core.units import GRAVITY_MS2

RATE_HZ = 50


def sensed(path: np.ndarray, pose: Rotation, shake: np.ndarray) -> Recording:
    """`path` is in metres, with z up. `shake` is added to the six axes."""
    accel = np.diff(path, 2, axis=0) * RATE_HZ**2 + [0, 0, GRAVITY_MS2]
    gyro = (pose[:-2].inv() * pose[2:]).as_rotvec() * RATE_HZ / 2
    axes = np.hstack([pose[1:-1].inv().apply(accel), gyro]) + shake[1:-1]
    return Recording(np.arange(len(axes)) / RATE_HZ, axes[:, :3], axes[:, 3:])


def drift(count: int, deviation: float, rng: np.random.Generator) -> np.ndarray:
    """Noise that changes over about a second."""
    noise = gaussian_filter1d(rng.normal(size=count), 0.4 * RATE_HZ)
    return deviation * noise / np.sqrt(np.mean(noise**2))


def ripple(cycles: np.ndarray, size: float, count: int, rng: np.random.Generator) -> np.ndarray:
    """A wearer's own habit: `count` harmonics that repeat with every cycle."""
    orders = np.arange(1, count + 1)
    phases = 2 * np.pi * (np.outer(cycles, orders) + rng.uniform(size=count))
    return np.sin(phases) @ rng.normal(0, size / orders**1.5)


def repeated_movement(seconds: float, rng: np.random.Generator) -> Recording:
    """An arm's to and fro, from a slow lift to scrubbing, on a body that takes no steps.

    Without these, any rhythm would be taken for walking or sport.
    """
    count, hertz = round(seconds * RATE_HZ), np.exp(rng.uniform(np.log(0.2), np.log(4)))
    cycles = np.cumsum(1 + drift(count, rng.uniform(0.02, 0.2), rng)) * hertz / RATE_HZ
    reach = np.exp(drift(count, rng.uniform(0, 0.2), rng))[:, None]

    def swaying(most: float) -> np.ndarray:
        sizes = most * rng.uniform(0.1, 1) * np.array([1, rng.uniform() ** 2, rng.uniform(0, 0.3)])
        waves = np.sin(2 * np.pi * (cycles[:, None] + rng.uniform(size=3)))
        waves += np.column_stack([ripple(cycles, 0.25, 3, rng) for _ in sizes])
        return Rotation.random(None, rng).apply(reach * waves * sizes)

    # The quicker a movement is, the smaller it must be.
    raised = Rotation.from_rotvec([rng.uniform(0, 2), 0, 0])  # from hanging, in radians
    pose = Rotation.from_rotvec(swaying(min(1.4, 0.6 / hertz))) * raised
    joint = swaying(min(0.3, 0.15 / hertz**1.7) * rng.uniform())
    path = joint + pose.apply([*rng.normal(0, 0.03, 2), -rng.uniform(0.1, 0.65) / max(1, hertz)])
    tremor = gaussian_filter1d(rng.normal(size=(count, 6)), 1.5, axis=0) * np.repeat([0.6, 0.2], 3)
    return sensed(path, pose, tremor * np.exp(rng.normal(0, 0.6)))
