"""A transform's channels, by name and in the project's units."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, WindowChain
from anywear.chain.transforms import Transform
from anywear.research.methods import formulas
from anywear.research.methods.signals import Channels, Signals
from anywear_core.resample import RATE_HZ
from anywear_core.units import ACCEL_PER_MS2, GYRO_PER_RADS, MAG_PER_UT

_AXES = ("up", "forward", "lateral")
_PER_INTEGRAL = 0.25 / FRAME_SECONDS  # the kernel keeps a quarter of the running sum


def _counts(names: Sequence[str], scale: float = 1) -> dict[str, float]:
    """The kernel's integers per unit."""
    per_unit = {"a": ACCEL_PER_MS2, "g": GYRO_PER_RADS}
    return {name: per_unit[name[0]] * scale for name in names}


# The project's own transforms exist as kernels alone.
_KERNEL_CHANNELS = {
    "levelled": {
        **_counts(
            [f"{s}{frame}_{axis}" for frame in ("", "_limb") for s in "ag" for axis in _AXES]
        ),
        **_counts(["a_norm", "a_horizontal", "g_norm", "g_horizontal"]),
        **_counts(["a_climb", "a_surge", "g_swing"], _PER_INTEGRAL),
    },
    "levelled-accel": {
        **_counts([*(f"a_{axis}" for axis in _AXES), "a_norm", "a_horizontal"]),
        **_counts(["a_climb", "a_sway", "a_norm_climb"], _PER_INTEGRAL),
    },
}


def has_formula(transform: Transform) -> bool:
    return transform.name not in _KERNEL_CHANNELS


def by_formula(transform: Transform, signals: Signals) -> Channels:
    """At any rate and window length. Sensors beyond the transform's axes are ignored."""
    gyro = signals.gyro if transform.axes >= 6 else None
    in_use = replace(signals, gyro=gyro, mag=signals.mag if transform.axes == 9 else None)
    channels: Channels = getattr(formulas, transform.module.rpartition(".")[2])(in_use)
    return channels


def by_kernel(
    transform: Transform, frames: np.ndarray, starts: np.ndarray, length: int
) -> Channels:
    """For a transform that has no formula."""
    values = kernel_output(transform, frames, starts, length).swapaxes(0, 1)
    named = zip(_KERNEL_CHANNELS[transform.name].items(), values, strict=True)
    return {name: channel / counts for (name, counts), channel in named}


def kernel_output(
    transform: Transform, frames: np.ndarray, starts: np.ndarray, length: int
) -> np.ndarray:
    """(window, channel, frame) integers, as on the board."""
    windows = WindowChain(transform.module, length, b"").channels(frames, starts)
    found = [window[: transform.channel_count].copy() for window in windows]
    return np.array(found).reshape(len(starts), transform.channel_count, length)


def signals_of(frames: np.ndarray) -> Signals:
    """The board's frames as one long window, without their orientation."""
    columns = frames.T[None].astype(float)
    accel, gyro, mag = columns[:, :3], columns[:, 3:6], columns[:, 10:]
    field = mag / MAG_PER_UT if mag.any() else None
    return Signals(RATE_HZ, accel / ACCEL_PER_MS2, gyro / GYRO_PER_RADS, field)


@cache
def names(transform: Transform) -> list[str]:
    if not has_formula(transform):
        return list(_KERNEL_CHANNELS[transform.name])
    vectors, quaternions = np.ones((1, 3, 8)), np.ones((1, 4, 8))
    return list(by_formula(transform, Signals(RATE_HZ, vectors, vectors, vectors, quaternions)))
