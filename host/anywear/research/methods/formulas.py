"""The papers' transforms in floating point, each named after its kernel in `anywear_core`."""

from collections.abc import Iterable
from functools import cache, partial

import numpy as np
from scipy import signal

from anywear.research.methods.signals import (
    Channels,
    Signals,
    cross,
    direction,
    dot,
    length,
    principal_axes,
    to_earth,
    turn_between,
)
from anywear_core.units import ACCEL_PER_MS2, GYRO_PER_RADS, MAG_PER_UT

_COMPASS = ("_east", "_north", "_up")
_ORDERS = ("", "_diff", "_diff2")
_SVD_WEIGHTS = {"a": ACCEL_PER_MS2 / 2, "g": GYRO_PER_RADS, "m": MAG_PER_UT}  # about equal spread
_LOW_PASS_HZ = 10
_ROUNDING = 2e-5  # below any sensor's step, and above what writing six decimals leaves


def raw(signals: Signals) -> Channels:
    return _components(signals.sensors, "xyz")


def norm(signals: Signals) -> Channels:
    return {f"{letter}_norm": length(values) for letter, values in signals.sensors.items()}


def heuristic(signals: Signals, each: int = 9) -> Channels:
    """Where a channel would reach past the window, it repeats its last value."""
    channels = {}
    for letter, values in signals.sensors.items():
        series = [np.diff(values, order) for order in range(3)]
        elements = {"norm": [length(vectors) for vectors in series]}
        for element in ("angle", "axis_angle")[: each // 3 - 1]:
            series = [direction(vectors, _ROUNDING) for vectors in series]
            cosines = [dot(unit[..., :-1], unit[..., 1:]) for unit in series]
            series = [cross(unit[..., :-1], unit[..., 1:]) for unit in series]
            # Adding 0 turns -0 into 0, so that the angle to a zero vector is 0.
            pairs = zip(series, cosines, strict=True)
            elements[element] = [np.arctan2(length(axes), cosine + 0) for axes, cosine in pairs]
        for element, found in elements.items():
            for order, channel in zip(_ORDERS, found, strict=True):
                channels[f"{letter}{order}_{element}"] = _held(channel, values.shape[2])
    return channels


heuristic3 = partial(heuristic, each=3)
heuristic6 = partial(heuristic, each=6)


def svd(signals: Signals) -> Channels:
    weighted = [values * _SVD_WEIGHTS[letter] for letter, values in signals.sensors.items()]
    axes = principal_axes(np.concatenate(weighted, axis=2))
    return _components(signals.changed(lambda values: axes @ values).sensors, ("_1", "_2", "_3"))


def gravity(signals: Signals) -> Channels:
    up = direction(signals.accel.mean(axis=2, keepdims=True))
    channels = {}
    for letter, values in signals.sensors.items():
        along = channels[f"{letter}_along"] = (values * up).sum(axis=1)
        channels[f"{letter}_across"] = length(values - along[:, None] * up)
    return channels


def earth(signals: Signals, letters: str = "agm") -> Channels:
    orientation, sensors = _orientation(signals), signals.sensors
    return _components({name: to_earth(orientation, sensors[name]) for name in letters}, _COMPASS)


def earth_diff(signals: Signals) -> Channels:
    return earth(signals) | _differential(signals)


def wm(signals: Signals) -> Channels:
    return _components({letter: signals.sensors[letter] for letter in "gm"}, "xyz")


def wmp(signals: Signals) -> Channels:
    return wm(signals) | _projection(signals)


def wmpq(signals: Signals) -> Channels:
    orientation = _orientation(signals)
    is_negative = orientation[:, :1].mean(axis=2, keepdims=True) < 0
    signed = np.where(is_negative, -orientation, orientation)
    return wmp(signals) | _components({"q": signed}, "wxyz")


def wma(signals: Signals) -> Channels:
    smooth = signals.accel
    if signals.rate > 2.01 * _LOW_PASS_HZ:
        smooth = signal.filtfilt(*_low_pass(signals.rate), smooth, padtype=None)
    return wm(signals) | _components({"a_low_": smooth}, "xyz")


def wm_earth(signals: Signals) -> Channels:
    return earth(signals, "gm")


def wmp_earth_diff(signals: Signals) -> Channels:
    return wm_earth(signals) | _projection(signals) | _differential(signals)


def _projection(signals: Signals) -> Channels:
    """The acceleration along the angular acceleration, or 0 where there is none."""
    change = np.gradient(signals.sensors["g"], axis=2)
    return {"p": dot(signals.accel, direction(change, _ROUNDING))}


def _differential(signals: Signals) -> Channels:
    orientation = _orientation(signals)
    turns = turn_between(orientation[..., :-1], orientation[..., 1:])
    return _components({"q_diff_": _held(turns, orientation.shape[2])}, "wxyz")


def _orientation(signals: Signals) -> np.ndarray:
    assert signals.orientation is not None, "an estimator runs before this transform"
    return signals.orientation


def _components(series: dict[str, np.ndarray], endings: Iterable[str]) -> Channels:
    return {
        name + ending: values[:, index]
        for name, values in series.items()
        for index, ending in enumerate(endings)
    }


def _held(values: np.ndarray, count: int) -> np.ndarray:
    last = np.repeat(values[..., -1:], count - values.shape[-1], axis=-1)
    return np.concatenate([values, last], axis=-1)


@cache
def _low_pass(rate: float) -> tuple[np.ndarray, np.ndarray]:
    return signal.cheby2(2, 20, _LOW_PASS_HZ, fs=rate)
