"""Real recordings, carried over a joint to places where no set that may train has a gyroscope."""

from dataclasses import replace

import numpy as np
from scipy import signal
from scipy.ndimage import gaussian_filter1d
from scipy.spatial.transform import Rotation

from anywear.chain.augment import Performance
from anywear.chain.field import displaced
from anywear.recordings.recording import Recording

# DSADS's right leg: x runs down the thigh, and the hip flexes about z.
_DOWN_THIGH, _FLEXION_AXIS = np.array([1.0, 0, 0]), np.array([0, 0, 1.0])
_SENSOR_TO_KNEE_METRES = 0.07
_KNEE_PER_THIGH = (1.2, 1.9)
_STEP_HERTZ = (1.1, 3)
_TO_SHOULDER_METRES = 0.18


def below_the_knee(thigh: Recording, rng: np.random.Generator) -> Recording:
    """While the knee bends in step with the hip, as in jumping, rowing and cycling."""
    assert thigh.gyro is not None
    steadying = signal.butter(2, 0.15, "high", fs=thigh.rate, output="sos")
    flexion = signal.sosfiltfilt(steadying, np.cumsum(thigh.gyro @ _FLEXION_AXIS) / thigh.rate)
    at_knee = displaced(thigh, _SENSOR_TO_KNEE_METRES * _DOWN_THIGH)
    shank = hinged(at_knee, _FLEXION_AXIS, -flexion * rng.uniform(*_KNEE_PER_THIGH))
    return displaced(shank, rng.uniform(0.1, 0.4) * _DOWN_THIGH)


def above_the_elbow(wrist: Recording, rng: np.random.Generator) -> Recording:
    """An upper arm swings less widely than its forearm."""
    moved = displaced(_steadied(wrist), _up(wrist) * rng.uniform(0.2, 0.35))
    return Performance(moved).styled(1, rng.uniform(0.55, 0.85), 1)


def below_the_shoulder(trunk: Recording, rng: np.random.Generator) -> Recording:
    """An upper arm that swings once in every two of the trunk's steps."""
    up, motion = _up(trunk), trunk.accel - trunk.accel.mean(axis=0)
    steps = _stepping(motion @ up, trunk.rate)
    surge = motion.T @ steps  # at the pace of steps, a trunk moves fore and aft, not sideways
    surge -= up * (surge @ up)
    forward = np.linalg.eigh(np.outer(surge, surge.conj()).real)[1][:, -1]
    across = np.cross(up, forward) + rng.normal(0, 0.3, 3)
    across /= np.linalg.norm(across)

    # The arm is furthest out as a foot lands, when the trunk's upward acceleration peaks.
    stride = np.unwrap(np.angle(steps)) / 2 + rng.normal(0, 0.45) + np.pi * rng.integers(2)
    radians, (first, second) = rng.uniform(0.02, 0.32), rng.uniform(0, 2 * np.pi, 2)
    swing = radians * (np.cos(stride) + rng.uniform(0, 0.2) * np.cos(2 * stride + first))
    twist = radians * rng.normal(0, 0.6) * np.cos(stride + rng.normal(0, 0.7))
    twist += rng.normal(0, 0.03) * np.cos(2 * stride + second)
    shoulder = displaced(_steadied(trunk), across * _TO_SHOULDER_METRES * rng.choice([-1, 1]))
    arm = hinged(hinged(shoulder, across, swing + rng.normal(0, 0.2)), up, twist)
    return displaced(arm, -rng.uniform(0.08, 0.25) * up)


def hinged(base: Recording, axis: np.ndarray, radians: np.ndarray) -> Recording:
    """What a sensor at the same point reads, if it turns about an axis of the base."""
    assert base.gyro is not None
    to_limb = Rotation.from_rotvec(-np.outer(radians, axis))
    gyro = to_limb.apply(base.gyro) + np.outer(np.gradient(radians) * base.rate, axis)
    return replace(base, accel=to_limb.apply(base.accel), gyro=gyro)


def _up(recording: Recording) -> np.ndarray:
    mean = recording.accel.mean(axis=0)
    return mean / np.linalg.norm(mean)


def _steadied(recording: Recording) -> Recording:
    """A sensor's rattle is no motion of the limb, and a lever would magnify it."""
    return replace(recording, gyro=gaussian_filter1d(recording.gyro, 0.045 * recording.rate, 0))


def _stepping(vertical: np.ndarray, rate: float) -> np.ndarray:
    """The strongest rhythm at a walking pace, as a complex signal whose angle is its phase."""
    spectrum, hertz = np.fft.fft(vertical, 4 * len(vertical)), np.fft.fftfreq(4 * len(vertical))
    hertz, (slowest, quickest) = hertz * rate, _STEP_HERTZ
    pace = hertz[(np.abs(spectrum) * (hertz > slowest) * (hertz < quickest)).argmax()]
    return np.fft.ifft(spectrum * np.exp(-0.5 * ((hertz - pace) / 0.25) ** 2))[: len(vertical)]
