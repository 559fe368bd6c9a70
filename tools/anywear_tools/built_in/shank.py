"""Strides of a simulated shank, since the sets that may train hold only minutes of real stairs.

The shank follows an ankle that stands still on each step, and so gains or loses the stairs' true
height. Everything else is drawn widely, so that a model cannot lean on it.
"""

from dataclasses import dataclass

import numpy as np
from scipy import signal
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d
from scipy.spatial.transform import Rotation

from anywear.recordings.recording import Recording
from anywear_tools.built_in.synthesis import RATE_HZ, drift, ripple, sensed

_Curve = dict[int, float]  # by per cent of a stride, from the foot's first contact


@dataclass(frozen=True)
class _Gait:
    """Rough, typical curves, of no one in particular."""

    seconds: tuple[float, float]  # of a stride
    metres: tuple[float, float]  # forward, in a stride
    degrees: _Curve  # of the shank from upright; positive with the foot ahead of the knee
    forward: _Curve  # the ankle's share of the stride's length
    height: _Curve  # of the ankle, in metres
    landing: tuple[float, float]  # the most forward and downward m/s that the contact stops dead


GAITS = {
    "walking": _Gait(
        (0.85, 1.45), (0.9, 1.7),
        {0: 20, 10: 5, 20: -3, 30: -9, 40: -16, 50: -28, 60: -48, 66: -55, 73: -46, 80: -23,
         87: 4, 95: 21, 100: 20},
        {0: 0, 8: 0.02, 20: 0.022, 35: 0.024, 50: 0.045, 60: 0.12, 70: 0.32, 80: 0.6, 90: 0.87,
         100: 1},
        {0: 0.015, 8: 0, 20: 0, 32: 0.003, 45: 0.025, 55: 0.08, 66: 0.155, 75: 0.11, 87: 0.03,
         95: 0.025, 100: 0.015},
        (1.0, 0.5),
    ),
    "stairs_up": _Gait(
        (0.78, 1.6), (0.5, 0.75),
        {0: -15, 10: -20, 20: -17, 30: -11, 40: -8, 50: -9, 60: -16, 66: -29, 75: -51, 82: -45,
         90: -23, 96: -14, 100: -15},
        {0: 0, 10: 0.005, 25: 0.005, 40: 0.005, 55: 0.03, 63: 0.08, 72: 0.22, 82: 0.6, 92: 0.93,
         100: 1},
        {0: 0, 10: -0.015, 25: -0.015, 40: -0.01, 52: 0.03, 62: 0.11, 72: 0.28, 82: 0.385,
         92: 0.375, 100: 0.34},
        (0.45, 0.35),
    ),
    "stairs_down": _Gait(
        (0.65, 1.4), (0.5, 0.75),
        {0: 6, 10: -6, 20: -13, 30: -17, 40: -25, 50: -39, 60: -54, 66: -55, 73: -43, 82: -17,
         92: 6, 100: 6},
        {0: 0, 12: -0.01, 25: -0.01, 40: -0.005, 55: 0.06, 65: 0.2, 75: 0.5, 87: 0.88, 95: 0.99,
         100: 1},
        {0: 0, 12: -0.065, 25: -0.07, 38: -0.065, 52: -0.03, 63: 0.01, 72: -0.025, 82: -0.16,
         92: -0.28, 100: -0.34},
        (0.35, 0.6),
    ),
    "running": _Gait(
        (0.6, 0.9), (1.1, 2.6),
        {0: 7, 10: -11, 20: -25, 32: -36, 42: -48, 55: -66, 65: -58, 78: -24, 91: 13, 100: 7},
        {0: 0, 8: 0.01, 20: 0.015, 32: 0.04, 45: 0.14, 60: 0.38, 75: 0.67, 90: 0.93, 100: 1},
        {0: 0.02, 10: 0, 20: 0.01, 32: 0.08, 45: 0.18, 57: 0.24, 70: 0.16, 83: 0.07, 93: 0.05,
         100: 0.02},
        (1.1, 0.9),
    ),
}  # fmt: skip


def striding_shank(label: str, seconds: float, rng: np.random.Generator) -> Recording:
    gait, count, haste = GAITS[label], round(seconds * RATE_HZ), rng.uniform()
    period = np.interp(haste, (0, 1), gait.seconds[::-1])
    length = np.interp(0.6 * haste + 0.4 * rng.uniform(), (0, 1), gait.metres)
    strides = rng.uniform() + np.cumsum(1 + drift(count, 0.05, rng)) / RATE_HZ / period
    strides += ripple(strides, 0.015, 2, rng)  # a longer or shorter stance

    def following(curve: _Curve) -> np.ndarray:
        percent, values = np.array(list(curve.items())).T
        gain = (values[-1] - values[0]) / 100
        cycle = np.append(values[:-1] - gain * percent[:-1], values[0])
        own = 100 * (strides + rng.normal(0, 0.018))
        return CubicSpline(percent, cycle, bc_type="periodic")(own) + gain * own

    reach = (length / np.mean(gait.metres)) ** 0.5 * np.exp(rng.normal(0, 0.1))
    pitch = np.radians(following(gait.degrees)) * (reach + drift(count, 0.05, rng))
    pitch += ripple(strides, 0.07, 6, rng)
    heading = np.cumsum(drift(count, rng.exponential(0.2), rng)) / RATE_HZ
    yaw, roll = heading + ripple(strides, 0.15, 6, rng), ripple(strides, 0.06, 5, rng)
    pose = Rotation.from_euler("ZYX", np.column_stack([yaw, -pitch, roll]))

    ahead, down = np.outer(rng.uniform(0, gait.landing), _approach(strides, period, rng))
    steps = np.gradient(following(gait.forward) * length + ahead)
    ground = np.cumsum(steps * [np.cos(heading), np.sin(heading)], axis=1)
    ankle = np.column_stack([*ground, following(gait.height) * rng.uniform(0.75, 1.2) - down])
    ankle += np.column_stack([ripple(strides, metres, 4, rng) for metres in (0.015, 0.03, 0.012)])
    strap = [*rng.normal(0, 0.05, 2), rng.uniform(0, 0.42)]  # from the ankle to the knee
    return sensed(ankle + pose.apply(strap), pose, _footfalls(strides, rng))


def _approach(strides: np.ndarray, period: float, rng: np.random.Generator) -> np.ndarray:
    """Metres to add to a smooth path, so that the foot meets the ground at 1 m/s."""
    before = (np.ceil(strides) - strides) * period
    metres = -before * np.exp(-before / rng.uniform(0.06, 0.14))
    return gaussian_filter1d(metres, rng.uniform(0.005, 0.025) * RATE_HZ)  # a shoe gives


def _footfalls(strides: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Six axes of ringing after each contact, and of a strap's wobble. It changes no velocity."""
    contacts = np.diff(np.floor(strides), prepend=np.floor(strides[0]))[:, None]
    knocks = contacts * rng.normal(size=6) + rng.normal(0, 0.06, (len(strides), 6))
    ringing = signal.lfilter(*signal.iirpeak(rng.uniform(5, 12), 2, RATE_HZ), knocks, axis=0)
    return ringing * np.repeat([14, 1.8], 3) * np.exp(rng.normal(0.2, 0.7))
