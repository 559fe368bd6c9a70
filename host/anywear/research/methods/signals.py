"""A batch of equally long windows of one unit, in floating point, and vector algebra on it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from anywear.recordings.recording import Recording

# (window, sample) by name. The first letter is the quantity: a, g, m, p or q.
Channels = dict[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class Signals:
    """Every array is (window, component, sample), in the project's frame and units."""

    rate: float
    accel: np.ndarray
    gyro: np.ndarray | None = None
    mag: np.ndarray | None = None
    orientation: np.ndarray | None = None  # quaternions, from an estimator

    @classmethod
    def of(cls, stretch: Recording) -> Self:
        """An evenly sampled stretch as one long window."""
        accel, gyro, mag = (
            None if values is None else np.array(values.T[None], float, order="C")
            for values in (stretch.accel, stretch.gyro, stretch.mag)
        )
        assert accel is not None
        return cls(stretch.rate, accel, gyro, mag)

    @property
    def sensors(self) -> dict[str, np.ndarray]:
        """Those that are present, by their letter."""
        named = zip("agm", (self.accel, self.gyro, self.mag), strict=True)
        return {letter: values for letter, values in named if values is not None}

    def cut(self, starts: np.ndarray, length: int) -> Self:
        """Windows of the first, long one."""

        def windows(values: np.ndarray) -> np.ndarray:
            every = np.lib.stride_tricks.sliding_window_view(values[0], length, axis=1)
            return np.ascontiguousarray(every.swapaxes(0, 1)[starts])

        orientation = None if self.orientation is None else windows(self.orientation)
        return replace(self.changed(windows), orientation=orientation)

    def changed(self, change: Callable[[np.ndarray], np.ndarray]) -> Self:
        """Every sensor changed alike. An orientation estimate no longer applies."""
        gyro, mag = (None if values is None else change(values) for values in (self.gyro, self.mag))
        return replace(self, accel=change(self.accel), gyro=gyro, mag=mag, orientation=None)


def dot(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return np.einsum("wcs,wcs->ws", u, v)


def length(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(dot(vectors, vectors))


def direction(vectors: np.ndarray, shortest: float = 1e-12) -> np.ndarray:
    """Unit vectors, or zero where a vector is too short to have a direction."""
    size = length(vectors)
    return vectors / np.where(size > shortest, size, np.inf)[:, None]


def cross(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """Twice as fast as `np.cross` along this axis."""
    pairs = ((1, 2), (2, 0), (0, 1))
    return np.stack([u[:, i] * v[:, j] - u[:, j] * v[:, i] for i, j in pairs], axis=1)


def to_earth(orientation: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    twice = 2 * cross(orientation[:, 1:], vectors)
    return vectors + orientation[:, :1] * twice + cross(orientation[:, 1:], twice)


def turn_between(earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
    """later ⊗ conj(earlier), with w ≥ 0: the rotation as seen from the Earth."""
    w = dot(later, earlier)[:, None]
    u, v = later[:, 1:], earlier[:, 1:]
    turn = np.concatenate([w, earlier[:, :1] * u - later[:, :1] * v - cross(u, v)], axis=1)
    return np.where(w < 0, -turn, turn)


def principal_axes(data: np.ndarray) -> np.ndarray:
    """For (window, row, column) data, the (window, row, row) Uᵀ of its SVD.

    The decomposition leaves each axis's sign open. It is chosen to make the third moment positive.
    """
    axes = np.linalg.eigh(data @ data.swapaxes(1, 2))[1][:, :, ::-1].swapaxes(1, 2)
    along = axes @ data
    return np.where((along * along * along).sum(axis=2, keepdims=True) < 0, -axes, axes)
