"""Training copies for places that no shippable data set covers, from a jointed model of the body.

Each starts from a real recording. They are trained on, and never scored.
"""

from dataclasses import replace

import numpy as np
from scipy import signal
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation

from anywear.chain.field import displaced, rotated
from anywear.recordings.recording import Recording

# The right leg's unit sits above the knee: x runs down the thigh, and the hip flexes about z.
_DOWN_THIGH, _FLEXION_AXIS = np.array([1.0, 0, 0]), np.array([0, 0, 1.0])
_UNIT_TO_KNEE_METRES = 0.07
_ACROSS_CHEST = np.array([0, 1.0, 0])  # the chest unit's x points up, and its z forward
_THIGH_TO_CHEST = Rotation.from_matrix([[-1, 0, 0], [0, 0, 1], [0, 1, 0]])

# Textbook knee flexion in degrees, by per cent of a stride from the thigh's furthest forward swing.
_KNEE_DEGREES = {
    "walking": {0: 33, 10: 4, 17: 7, 28: 18, 53: 6, 63: 14, 73: 38, 86: 62},
    "running": {0: 65, 12: 18, 18: 22, 33: 42, 53: 17, 63: 38, 83: 92},
    "stairs_up": {0: 80, 8: 65, 23: 52, 38: 22, 58: 12, 68: 14, 78: 52, 91: 92},
    "stairs_down": {0: 80, 10: 42, 20: 12, 26: 12, 41: 25, 56: 30, 71: 55, 86: 86, 94: 90},
}
_KNEE_PER_THIGH = 1.8  # with the foot planted, as in jumping, rowing and cycling
_SHORTEST_STRIDE_SECONDS = {"running": 0.5}


def on_the_shank(thigh: Recording, label: str, rng: np.random.Generator) -> Recording:
    angle = thigh_angle(thigh)
    if label in _KNEE_DEGREES:
        knee = _knee_angle(angle, thigh.rate, label, rng)
    else:
        knee = _KNEE_PER_THIGH * angle
    at_knee = displaced(thigh, _UNIT_TO_KNEE_METRES * _DOWN_THIGH)
    shank = hinged(at_knee, _FLEXION_AXIS, -knee * rng.uniform(0.65, 1.05))
    return displaced(shank, rng.uniform(0.2, 0.4) * _DOWN_THIGH)


def in_the_pocket(torso: Recording, thigh: Recording, rng: np.random.Generator) -> Recording:
    """The thigh's unit moved up towards the hip; or the trunk's, hung just below the hip."""
    if rng.uniform() < 0.5:
        return displaced(thigh, np.array([-rng.uniform(0.15, 0.35), rng.uniform(0, 0.08), 0]))
    swing = np.resize(thigh_angle(thigh), len(torso)) * rng.uniform(0.4, 1)
    pocket = hinged(torso, _ACROSS_CHEST, swing)
    return displaced(pocket, np.array([-rng.uniform(0.05, 0.2), 0, rng.uniform(0, 0.1)]))


def on_a_swinging_arm(torso: Recording, thigh: Recording, rng: np.random.Generator) -> Recording:
    """A straight arm that swings in time with the legs. DSADS's people hardly swing theirs."""
    up = torso.accel.mean(axis=0) / np.linalg.norm(torso.accel.mean(axis=0))
    across = _ACROSS_CHEST + rng.normal(0, 0.3, 3)
    across /= np.linalg.norm(across)
    smooth = signal.sosfiltfilt(_filter(rng.uniform(1.2, 2), "low", thigh), thigh_angle(thigh))
    swing = np.roll(smooth, round(rng.normal(0, 0.08) * thigh.rate)) * rng.uniform(-1.5, 1.5)
    at_shoulder = displaced(torso, across * rng.choice([-0.18, 0.18]))
    arm = hinged(at_shoulder, across, np.resize(swing, len(torso)) + rng.normal(0, 0.2))
    twisted = hinged(arm, up, np.resize(np.roll(swing, 2), len(torso)) * rng.normal(0, 0.5))
    return displaced(twisted, -rng.uniform(0.4, 0.6) * up)


def from_the_pocket(pocket: Recording) -> tuple[Recording, Recording]:
    """Stand-ins for the chest's and the thigh's unit, from a phone that swings with the thigh."""
    assert pocket.gyro is not None
    down = -pocket.accel.mean(axis=0) / np.linalg.norm(pocket.accel.mean(axis=0))
    level = pocket.gyro - np.outer(pocket.gyro @ down, down)
    axis = np.linalg.eigh(np.cov(level.T))[1][:, -1]
    axis *= np.sign(((level @ axis) ** 3).sum()) or 1  # a leg swings forward faster than back
    aligned = rotated(pocket, Rotation.from_matrix([down, np.cross(axis, down), axis]))
    # The phone's rattle is no motion of the leg, and a lever would magnify it.
    steady = replace(aligned, gyro=signal.sosfiltfilt(_filter(5, "low", pocket), aligned.gyro, 0))
    hip = displaced(steady, np.array([-0.12, -0.06, 0]))
    trunk = rotated(hinged(hip, _FLEXION_AXIS, -thigh_angle(steady)), _THIGH_TO_CHEST)
    assert trunk.gyro is not None
    return replace(trunk, gyro=trunk.gyro / 2), displaced(steady, np.array([0.22, -0.04, 0]))


def thigh_angle(thigh: Recording) -> np.ndarray:
    """Flexion in radians, about its mean."""
    assert thigh.gyro is not None
    integral = np.cumsum(thigh.gyro @ _FLEXION_AXIS) / thigh.rate
    return signal.sosfiltfilt(_filter(0.15, "high", thigh), integral)


def _filter(hertz: float, kind: str, recording: Recording) -> np.ndarray:
    return signal.butter(2, hertz, kind, fs=recording.rate, output="sos")


def _knee_angle(thigh: np.ndarray, rate: float, label: str, rng: np.random.Generator) -> np.ndarray:
    distance = _SHORTEST_STRIDE_SECONDS.get(label, 0.8) * rate
    peaks, _ = signal.find_peaks(thigh, distance=distance, prominence=0.1)
    if len(peaks) < 2:
        return np.zeros_like(thigh)
    percent = 100 * np.interp(np.arange(len(thigh)), peaks, np.arange(len(peaks)))
    curve = _KNEE_DEGREES[label] | {100: _KNEE_DEGREES[label][0]}
    degrees = CubicSpline(list(curve), list(curve.values()), bc_type="periodic")
    return np.radians(degrees(percent + rng.normal(0, 3)))


def hinged(base: Recording, axis: np.ndarray, radians: np.ndarray) -> Recording:
    """What a unit at the same point reads, if it turns about an axis of the base."""
    assert base.gyro is not None
    to_limb = Rotation.from_rotvec(-np.outer(radians, axis))
    gyro = to_limb.apply(base.gyro) + np.outer(np.gradient(radians) * base.rate, axis)
    return replace(base, accel=to_limb.apply(base.accel), gyro=gyro)
