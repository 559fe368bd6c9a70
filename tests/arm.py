"""Made-up gestures: what a sensor on a rigid arm reads. They test behaviour, never accuracy."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.model.training import train_gestures as train
from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.recording import Recording

WRIST = np.array([0.1, 0, -0.45])  # metres from the shoulder
GRAVITY = np.array([0, 0, 9.80665])


def bump(u, start=0.0, end=1.0):
    return np.sin(np.pi * np.clip((u - start) / (end - start), 0, 1)) ** 2


def ramp(u, start=0.0, end=1.0):
    return bump(np.minimum(u, end), start, 2 * end - start)


def held(u):
    return ramp(u, 0, 0.25) - ramp(u, 0.75, 1)


# Seconds, and the arm's rotation vector as the gesture goes from u = 0 to 1.
SHAPES = {
    "raise": (1.6, lambda u: (0 * u, -1.6 * bump(u), 0 * u)),
    "wave": (2.6, lambda u: (0.5 * np.sin(28 * u) * bump(u, 0.2, 0.8), -1.9 * held(u), 0 * u)),
    "twist": (1.2, lambda u: (0 * u, 0 * u, 2 * bump(u))),
    "untwist": (1.2, lambda u: (0 * u, 0 * u, -2 * bump(u))),
    "circle": (2.2, lambda u: (np.sin(2 * np.pi * u) * held(u), -1.2 * bump(u), 0.6 * bump(u))),
    "lift": (1.2, lambda u: (0 * u, -1.5 * ramp(u), 0 * u)),
    "lower": (1.2, lambda u: (0 * u, -1.5 * (1 - ramp(u)), 0 * u)),
}  # fmt: skip
FOUR = ("circle", "raise", "twist", "wave")


def perform(label, seed=0, rate=50, rest=0.6, speed=1.0, shape=None):
    """Each seed differs a little in size, pace and noise."""
    rng = np.random.default_rng([seed, *label.encode()])
    seconds, angles = shape or SHAPES[label]
    seconds *= rng.uniform(0.93, 1.07) / speed
    time = np.arange(round((seconds + 2 * rest) * rate) + 1) / rate
    size = rng.uniform(0.93, 1.07, 3)

    def pose(t):
        return Rotation.from_rotvec(
            size * np.column_stack(angles(np.clip((t - rest) / seconds, 0, 1)))
        )

    before, now, after = (pose(time + shift) for shift in (-0.01, 0, 0.01))
    accel = (before.apply(WRIST) - 2 * now.apply(WRIST) + after.apply(WRIST)) / 0.01**2
    accel = now.inv().apply(accel + GRAVITY) + rng.normal(0, 0.03, accel.shape)
    gyro = (before.inv() * after).as_rotvec() / 0.02 + rng.normal(0, 0.01, accel.shape)
    return Recording(time, accel, gyro, labels=constant_labels(label, len(time)), person="ann")


def still(seconds, label=""):
    return named(perform("raise", rest=0, shape=(seconds, lambda u: (0 * u,) * 3)), label)


def named(recording, label):
    return replace(recording, labels=constant_labels(label, len(recording)))


def repetitions(labels=FOUR, count=3, **options):
    return [perform(label, seed, **options) for label in labels for seed in range(count)]


@cache
def taught(labels=FOUR, method=None):
    return train(repetitions(labels), method, validate=False)
