"""The plain formulas of the gesture kernels, in floating point. Tests hold the kernels to them."""

import numpy as np
from scipy.signal import lfilter
from scipy.spatial.transform import Rotation

from anywear_core.resample import RATE_HZ
from anywear_core.units import ACCEL_PER_MS2, GRAVITY_MS2, GYRO_PER_RADS, ONE

_VELOCITY_KEPT = 0.7  # from one frame to the next
_RATE_KNEE, _VELOCITY_KNEE, _JOLT_KNEE = 3.0, 0.3, 8.0  # rad/s, m/s, m/s² a frame


def invariant_series(frames: np.ndarray, first: int) -> np.ndarray:
    """(step, 11) from step `first` on, each within ±1. The pose is taken to need no fix."""
    pose = Rotation.from_quat(frames[:, 6:10] / ONE, scalar_first=True)
    accel = pose.apply(frames[:, 0:3] / ACCEL_PER_MS2) - [0, 0, GRAVITY_MS2]
    rate = _squeezed(pose.apply(frames[:, 3:6] / GYRO_PER_RADS), _RATE_KNEE)
    leaky = lfilter([1 / RATE_HZ], [1, -_VELOCITY_KEPT], accel, axis=0)
    velocity = _squeezed(leaky, _VELOCITY_KNEE)
    change = np.linalg.norm(np.diff(accel, axis=0, prepend=accel[:1]), axis=1, keepdims=True)

    since_start = (pose[1::2] * pose[1::2][first].inv()).as_quat()
    tilt, turn = since_start[:, :2], since_start[:, 2]
    series = (
        turn,
        np.hypot(*tilt.T),
        (rate[:, :2] * tilt).sum(axis=1),
        (velocity[:, :2] * tilt).sum(axis=1),
        _cross(velocity, tilt),
        rate[:, 2],
        np.hypot(*rate[:, :2].T),
        velocity[:, 2],
        np.hypot(*velocity[:, :2].T),
        _cross(rate, velocity) * 100 / 128,
        _squeezed(change, _JOLT_KNEE)[:, 0],
    )
    return np.column_stack(series)[first:]


def total_angle(frames: np.ndarray, first: int) -> np.ndarray:
    """Wu's (6.1), in radians, at each step from `first` on."""
    summed = np.cumsum(frames[2 * first :, 3:6] / GYRO_PER_RADS / RATE_HZ, axis=0)
    return np.linalg.norm(summed[1::2], axis=1)


def warping_costs(costs: np.ndarray, warp_cost: float) -> np.ndarray:
    """Wu's (6.2) with a free start: the best total that ends at each step of (step, point)."""
    totals = np.full((len(costs) + 1, costs.shape[1] + 1), np.inf)
    totals[:, 0] = 0
    for step, point in np.ndindex(*costs.shape):
        totals[step + 1, point + 1] = costs[step, point] + min(
            totals[step, point],
            totals[step, point + 1] + warp_cost,
            totals[step + 1, point] + 2 * warp_cost,
        )
    return totals[1:, -1]


def _squeezed(values: np.ndarray, knee: float) -> np.ndarray:
    """Each step's mean v, as v / (|v| + knee)."""
    mean = (values[0:-1:2] + values[1::2]) / 2
    return mean / (np.linalg.norm(mean, axis=1, keepdims=True) + knee)


def _cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
