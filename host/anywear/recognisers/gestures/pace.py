"""The same movement at another speed."""

import numpy as np
from scipy.spatial.transform import Rotation

from anywear_core.units import ACCEL_PER_MS2, GRAVITY_MS2, LIMIT

_ACCEL, _RATE, _QUATERNION = slice(0, 3), slice(3, 6), slice(6, 10)


def at_pace(frames: np.ndarray, speed: float) -> np.ndarray:
    """Rates grow with the speed, and acceleration other than gravity with its square."""
    times = np.arange(round(len(frames) / speed)) * speed
    played = np.column_stack([np.interp(times, np.arange(len(frames)), v) for v in frames.T])
    to_sensor = Rotation.from_quat(played[:, _QUATERNION], scalar_first=True).inv()
    gravity = to_sensor.apply([0, 0, GRAVITY_MS2 * ACCEL_PER_MS2])
    played[:, _ACCEL] = gravity + (played[:, _ACCEL] - gravity) * speed**2
    played[:, _RATE] *= speed
    played[:, :6] = played[:, :6].clip(-LIMIT, LIMIT)
    return np.rint(played).astype(np.int32)
