"""Least-squares fits of rotations and directions. Leading axes are batches."""

import numpy as np

_MOST_EXCESS_G = 0.5


def gravity_weights(accel_g: np.ndarray) -> np.ndarray:
    """How far each acceleration can be taken for gravity: Wu's (5.9), with |‖a‖ - g|."""
    excess = np.abs(np.linalg.norm(accel_g, axis=-1) - 1)
    return np.where(excess > _MOST_EXCESS_G, 0.0, (1 + excess) ** -2)


def profile(targets: np.ndarray, sources: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Σ weight × target × sourceᵀ over the samples: all that Wahba's problem depends on."""
    return (targets * weights[..., None]).swapaxes(-1, -2) @ sources


def best_rotation(profiles: np.ndarray) -> np.ndarray:
    """The rotation R that minimises Σ weight × |target - R source|²."""
    left, _, right = np.linalg.svd(profiles)
    left[..., 2] *= np.linalg.det(left @ right)[..., None]
    return left @ right


def best_agreement(profiles: np.ndarray) -> np.ndarray:
    """Σ weight × target · R source, for that rotation. It equals Davenport's eigenvalue."""
    values = np.linalg.svd(profiles, compute_uv=False)
    return values[..., 0] + values[..., 1] + np.sign(np.linalg.det(profiles)) * values[..., 2]


def best_direction(gram: np.ndarray, moment: np.ndarray) -> np.ndarray:
    """The unit vector u that minimises uᵀ gram u - 2 moment · u."""
    values, vectors = np.linalg.eigh(gram)
    gaps = values - values[..., :1]
    parts = np.einsum("...ji,...j->...i", vectors, moment)
    # The solution is parts / (gaps + shift), with the shift that gives it unit length.
    low, high = np.zeros(moment.shape[:-1]), np.linalg.norm(parts, axis=-1) + 1e-12
    for _ in range(24):
        shift = (low + high) / 2
        too_long = ((parts / (gaps + shift[..., None])) ** 2).sum(axis=-1) > 1
        low, high = np.where(too_long, shift, low), np.where(too_long, high, shift)
    solution = parts / (gaps + high[..., None])
    slack = np.sqrt(np.maximum(1 - (solution[..., 1:] ** 2).sum(axis=-1), 0))
    solution[..., 0] = np.copysign(slack, parts[..., 0])
    return np.einsum("...ij,...j->...i", vectors, solution)
