"""Finds a sensor's errors from its readings. Each fit returns None where they cannot show them."""

import itertools

import numpy as np
from scipy.optimize import least_squares

from anywear_core.units import GRAVITY_MS2

FIELD_CELLS = 24  # each octant, split by its largest axis

_STILL_ACCEL_MS2 = 0.12  # standard deviations; several times a cheap chip's noise
_STILL_GYRO_RADS = 0.015
_MOST_GYRO_BIAS_RADS = 0.35  # 20 °/s; more is a steady turn
_FACE_COSINE = 0.85
_MOST_ACCEL_OFFSET_MS2 = 3.0
_MOST_ACCEL_GAIN_ERROR = 0.15
_LEAST_FIELD_UT = 10  # the Earth's is 25 to 65 µT
_MOST_FIELD_UT = 150
_MOST_FIELD_RIPPLE = 0.05
_MOST_SOFT_IRON = 1.9  # the board's matrix holds values within ±2


def is_still(values: np.ndarray) -> bool:
    spread = values.std(axis=0)
    steady = spread[:3].max() < _STILL_ACCEL_MS2 and spread[3:6].max() < _STILL_GYRO_RADS
    return bool(steady and np.abs(values[:, 3:6].mean(axis=0)).max() < _MOST_GYRO_BIAS_RADS)


def face_up(accel: np.ndarray) -> str | None:
    """The axis that points roughly up, such as "+z"."""
    axis = int(np.abs(accel).argmax())
    if abs(accel[axis]) <= _FACE_COSINE * np.linalg.norm(accel):
        return None
    return ("+" if accel[axis] > 0 else "-") + "xyz"[axis]


def fit_accel(poses: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """The offset and gain of each axis that make every still pose read 1 g."""

    def errors(guess: np.ndarray) -> np.ndarray:
        return np.linalg.norm((poses - guess[:3]) * guess[3:], axis=1) - GRAVITY_MS2

    offset, gain = np.split(least_squares(errors, [0, 0, 0, 1, 1, 1]).x, 2)
    is_wild = np.abs(offset).max() > _MOST_ACCEL_OFFSET_MS2
    return None if is_wild or np.abs(gain - 1).max() > _MOST_ACCEL_GAIN_ERROR else (offset, gain)


def field_coverage(field: np.ndarray) -> int:
    """In how many of `FIELD_CELLS` directions the field has been seen."""
    around = field - (field.max(axis=0) + field.min(axis=0)) / 2
    around = around[np.linalg.norm(around, axis=1) > _LEAST_FIELD_UT]
    return len(set(3 * ((around > 0) @ [1, 2, 4]) + np.abs(around).argmax(axis=1)))


def fit_field(field: np.ndarray) -> tuple[np.ndarray, np.ndarray, float] | None:
    """Hard-iron offset, soft-iron matrix and strength, from the ellipsoid through the readings."""
    mean = field.mean(axis=0)
    x, y, z = (field - mean).T
    terms = np.column_stack([x * x, y * y, z * z, x * y, x * z, y * z, x, y, z])
    xx, yy, zz, xy, xz, yz, *linear = np.linalg.lstsq(terms, np.ones(len(field)))[0]
    shape = np.array([[xx, xy / 2, xz / 2], [xy / 2, yy, yz / 2], [xz / 2, yz / 2, zz]])
    curvatures, axes = np.linalg.eigh(shape)
    if curvatures.min() <= 0:
        return None
    offset = mean - np.linalg.solve(shape, linear) / 2
    stretches = np.sqrt(curvatures / np.prod(curvatures) ** (1 / 3))
    matrix = axes * stretches @ axes.T
    strengths = np.linalg.norm((field - offset) @ matrix.T, axis=1)
    strength = float(strengths.mean())
    is_round = strengths.std() < _MOST_FIELD_RIPPLE * strength and stretches.max() < _MOST_SOFT_IRON
    return (offset, matrix, strength) if is_round and strength < _MOST_FIELD_UT else None


def field_axes(accel: np.ndarray, field: np.ndarray) -> np.ndarray:
    """The quarter turns that bring a separate magnetometer into the accelerometer's axes.

    They depend on the circuit board. With the right ones, the field keeps one angle to gravity.
    """
    up = accel / np.maximum(np.linalg.norm(accel, axis=1, keepdims=True), 1e-9)

    def wobble(turn: np.ndarray) -> float:
        return float(np.sum(up * (field @ turn.T), axis=1).std())

    turns = [
        np.eye(3)[list(order)] * signs
        for order in itertools.permutations(range(3))
        for signs in itertools.product((1, -1), repeat=3)
    ]
    best = min((turn for turn in turns if np.linalg.det(turn) > 0), key=wobble)
    return best if wobble(best) < wobble(np.eye(3)) / 2 else np.eye(3)
