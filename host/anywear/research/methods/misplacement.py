"""Yurtman's simulated misplacements, drawn afresh for every window of every unit."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.research.methods.parts import MISPLACEMENTS
from anywear.research.methods.signals import Signals, cross
from anywear.support.errors import AnywearError
from anywear.support.names import listed

_DEFAULT_CM, _MAX_CM = 10, 100
_GAUSSIAN_SPREAD = 0.4  # of the disc's radius


@dataclass(frozen=True)
class Misplacement:
    rotate: bool = False
    distribution: str = ""  # of the displacement
    radius_metres: float = 0.0
    interchange: bool = False  # applies to several units together; see `interchanged`
    in_training: bool = False  # otherwise only the test data is changed

    @classmethod
    def parse(cls, text: str) -> Self:
        """From names joined by "+", such as "rotate+uniform:15" for a disc of 15 cm."""
        found = cls()
        for part in text.split("+"):
            given, _, size = part.partition(":")
            name = listed(MISPLACEMENTS, given, "misplacement")
            if name in ("concentrated", "gaussian", "uniform"):
                found = replace(found, distribution=name, radius_metres=_centimetres(size) / 100)
            elif size:
                raise AnywearError(f"The misplacement {name} takes no size: leave out :{size}.")
            elif name == "interchange":
                found = replace(found, interchange=True)
            elif name != "none":
                found = replace(found, rotate=True, in_training=name == "rotate-all")
        return found

    def apply(self, signals: Signals, rng: np.random.Generator) -> Signals:
        count = len(signals.accel)
        if self.distribution:
            signals = displaced(signals, offsets(self.distribution, self.radius_metres, count, rng))
        if self.rotate:
            matrices = Rotation.random(count, rng).as_matrix()
            signals = signals.changed(lambda values: matrices @ values)
        return signals


def offsets(distribution: str, radius: float, count: int, rng: np.random.Generator) -> np.ndarray:
    """(count, 3) points of a disc in the unit's x-y plane."""
    share, bearing = rng.uniform(size=count), rng.uniform(0, 2 * np.pi, count)
    if distribution == "uniform":
        share = np.sqrt(share)
    elif distribution == "gaussian":  # the inverse of a Rayleigh distribution cut off at 1
        inside = 1 - np.exp(-0.5 / _GAUSSIAN_SPREAD**2)
        share = _GAUSSIAN_SPREAD * np.sqrt(-2 * np.log1p(-inside * share))
    unit = np.column_stack([np.cos(bearing), np.sin(bearing), np.zeros(count)])
    return radius * share[:, None] * unit


def displaced(signals: Signals, offsets_metres: np.ndarray) -> Signals:
    """`anywear.chain.field.displaced`, with an offset for each window."""
    if signals.gyro is None:
        raise AnywearError("A displacement can be simulated only with a gyroscope in use.")
    rate, arm = signals.gyro, offsets_metres[:, :, None]
    euler = cross(np.gradient(rate, 1 / signals.rate, axis=2), arm)
    return replace(signals, accel=signals.accel + euler + cross(rate, cross(rate, arm)))


def interchanged(values: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """(window, unit, ...) values with the units of each window in an order of its own."""
    order = rng.random(values.shape[:2]).argsort(axis=1)
    return values[np.arange(len(values))[:, None], order]


def _centimetres(text: str) -> float:
    try:
        size = float(text.removesuffix("cm")) if text else _DEFAULT_CM
    except ValueError:
        size = -1
    if not 0 <= size <= _MAX_CM:
        raise AnywearError(f"A displacement is 0 to {_MAX_CM} cm, as in uniform:15; not {text!r}.")
    return size
