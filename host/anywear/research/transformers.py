"""The board's transforms and features as scikit-learn transformers."""

from collections.abc import Iterable
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags

from anywear.chain.frames import FRAME_SECONDS, WindowChain, kernel
from anywear.chain.transforms import deployable_transform
from anywear.chain.windows import filled, labelled_stretches, windows_of
from anywear.recognisers.activity.plan import window_frames
from anywear.recognisers.activity.pool import pool_for
from anywear.recordings.recording import Recording, on_axes
from anywear.support.errors import AnywearError
from anywear_core import units
from anywear_core.features import STATISTICS_INTS
from anywear_core.reference import features as kinds

# A frame's ints for one SI unit: acceleration, angular rate, quaternion, field.
_FRAME_SCALES = np.repeat(
    [units.ACCEL_PER_MS2, units.GYRO_PER_RADS, units.ONE, units.MAG_PER_UT], [3, 3, 4, 3]
)
_CHANNEL_LIMIT = 65535


def cut_windows(
    recordings: Iterable[Recording], seconds: float = 5, method: str = "levelled"
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """X, y and groups: labelled windows that overlap by half, their labels, and their people.

    X is (window, frame, 13) at 25 Hz, in SI units: ax ay az, gx gy gz, qw qx qy qz, mx my mz.
    `method` decides whether the orientation uses the magnetometer.
    """
    length, transform = window_frames(seconds), deployable_transform(method)
    parts, labels, people = [np.zeros((0, length, len(_FRAME_SCALES)))], [], []
    for recording in recordings:
        transform.on(3 if recording.gyro is None else 6 if recording.mag is None else 9)
        for stretch in labelled_stretches(on_axes(recording, transform.axes), length):
            if whole := filled(stretch, length):
                windows = windows_of(whole, transform.estimator, length, length // 2)
                kept = windows.labels != ""
                parts.append(windows.frames[windows.starts[kept, None] + np.arange(length)])
                labels += list(windows.labels[kept])
                people += [recording.person] * int(kept.sum())
    return np.concatenate(parts) / _FRAME_SCALES, np.array(labels), np.array(people)


class _Stage(TransformerMixin, BaseEstimator):
    """It learns nothing from the data."""

    def __init__(self, method: str = "levelled") -> None:
        self.method = method

    def fit(self, X: Any, y: Any = None) -> Self:
        return self

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        tags.input_tags.two_d_array, tags.input_tags.three_d_array = False, True
        return tags


class PlacementTransform(_Stage):
    """From `cut_windows`'s X to (window, frame, channel), in the board's integer units."""

    def transform(self, X: Any) -> np.ndarray:
        transform = deployable_transform(self.method)
        windows = _checked(X, len(_FRAME_SCALES), "cut_windows")
        frames = np.rint(windows * _FRAME_SCALES).clip(-units.ONE, units.ONE).astype(np.int32)
        count, length, width = frames.shape
        chain = WindowChain(transform.module, length, b"")
        out = np.zeros((count, length, transform.channel_count), np.int32)
        for at, channels in enumerate(
            chain.channels(frames.reshape(-1, width), np.arange(count) * length)
        ):
            out[at] = channels[: transform.channel_count].T
        return out


class WindowFeatures(_Stage):
    """From `PlacementTransform(method)`'s channels to every feature that a model may pick."""

    def fit(self, X: Any, y: Any = None) -> Self:
        self.window_frames_ = np.shape(X)[1]  # only the names depend on it
        return self

    def transform(self, X: Any) -> np.ndarray:
        transform = deployable_transform(self.method)
        windows = _checked(X, transform.channel_count, f"PlacementTransform({self.method!r})")
        channels = np.rint(windows).clip(-_CHANNEL_LIMIT, _CHANNEL_LIMIT).astype(np.int32)
        count, length, width = channels.shape
        listing = np.frombuffer(pool_for(transform, length).listing, np.uint8)
        compute, statistics = kernel("features", "compute"), np.zeros(STATISTICS_INTS * width, "i4")
        out = np.zeros((count, len(listing) // 4), np.int32)
        for window, row in zip(channels, out, strict=True):
            compute(
                window.T.flatten(), length, (1 << width) - 1, statistics, listing, len(row), row
            )
        return out

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """Kind, both channels and lag, as in `correlation_0_5_2`."""
        names = {number: name.lower() for name, number in vars(kinds).items() if name[0].isupper()}
        pool = pool_for(deployable_transform(self.method), self.window_frames_)
        return np.array(
            [f"{names[kind]}_{a}_{b}_{lag}" for kind, a, b, lag in pool.features], object
        )


def _checked(X: Any, width: int, source: str) -> np.ndarray:
    windows = np.asarray(X, float)
    if windows.ndim != 3 or windows.shape[2] != width or not np.isfinite(windows).all():
        raise AnywearError(
            f"X must be finite, and shaped (window, frame, {width}) as {source} gives it; "
            f"this one is {windows.shape}."
        )
    window_frames(windows.shape[1] * FRAME_SECONDS)
    return windows
