"""Simulated sets of exercises. They teach the gait network that a rhythm alone is no gait."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.spatial.transform import Rotation

from anywear.recordings.recording import Recording
from anywear_core.units import GRAVITY_MS2
from anywear_tools.built_in.synthesis import RATE_HZ, repeated_movement

_Range = tuple[float, float]


def _set(
    periods: _Range,
    degrees: _Range,
    metres: _Range,
    hops: int,
    seconds: float,
    rng: np.random.Generator,
) -> Recording:
    """A limb swings through so many degrees, on a body that sinks so far and hops so often."""
    time = np.arange(0, seconds, 1 / RATE_HZ)
    period = np.exp(rng.uniform(*np.log(periods)))
    cycles = rng.uniform() + np.cumsum(1 + 0.07 * _noise(len(time), 0.5, rng)) / RATE_HZ / period

    def there_and_back() -> np.ndarray:
        orders = np.arange(2, 6)
        phases = 2 * np.pi * (np.outer(cycles, orders) + rng.uniform(size=len(orders)))
        habit = np.sin(phases) @ rng.normal(0, rng.uniform(0.1, 0.6) / orders**2)
        return (1 - np.cos(2 * np.pi * (cycles + rng.normal(0, 0.06)))) / 2 + habit

    swing = np.radians(rng.uniform(*degrees)) * there_and_back()
    angles = [rng.uniform(0, np.pi) * (not hops) + swing, *(
        rng.normal(0, 0.2) * np.ptp(swing) * there_and_back() for _ in range(2)
    )]  # fmt: skip
    pose = Rotation.from_euler("XYZ", np.column_stack(angles))
    sinking = rng.uniform(*metres) * min(1, period / 1.3) * there_and_back()
    path = pose.apply([0, 0, -rng.uniform(0.2, 0.6)]) + np.outer(
        sinking, [*rng.normal(0, 0.3, 2), -1]
    )
    accel = np.gradient(np.gradient(path, axis=0), axis=0) * RATE_HZ**2
    contact = np.maximum(0, np.sin(2 * np.pi * hops * cycles) + rng.uniform(0, 0.8))
    accel[:, 2] += GRAVITY_MS2 * (contact / contact.mean() if hops else 1)
    gyro = (pose[:-2].inv() * pose[2:]).as_rotvec() * RATE_HZ / 2
    felt = np.hstack([pose.inv().apply(accel)[1:-1], gyro])
    sizes = np.repeat([np.linalg.norm(part.std(axis=0)) for part in np.hsplit(felt, 2)], 3)
    tremor = np.column_stack([_noise(len(felt), 0.03, rng) for _ in range(6)])
    felt += tremor * sizes * np.exp(rng.uniform(-4.2, -1.6))
    return Recording(time[1:-1], felt[:, :3], felt[:, 3:]).rows(slice(1, -1))


def _noise(count: int, seconds: float, rng: np.random.Generator) -> np.ndarray:
    noise = gaussian_filter1d(rng.normal(size=count), seconds * RATE_HZ)
    return noise / noise.std()


EXERCISES: dict[str, Callable[[float, np.random.Generator], Recording]] = {
    "lifting": partial(_set, (0.9, 3), (0, 25), (0.15, 0.6), 0),
    "curling": partial(_set, (1, 3), (50, 140), (0, 0.1), 0),
    "squatting": partial(_set, (1.1, 3), (20, 100), (0.2, 0.6), 0),
    "star jumps": partial(_set, (0.85, 1.3), (100, 175), (0, 0.05), 2),
    "skipping": partial(_set, (0.52, 0.8), (0, 20), (0, 0.01), 1),
    "swinging": partial(_set, (1.2, 2.6), (10, 70), (0, 0.06), 0),
    "any": repeated_movement,
}
