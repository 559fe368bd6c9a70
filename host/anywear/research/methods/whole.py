"""Transforms whole recordings, as `anywear transform` prints them."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from anywear.chain.frames import DELAY_FRAMES, FRAME_SECONDS, to_frames
from anywear.chain.transforms import Transform
from anywear.recognisers.activity.checks import MAX_WINDOW_FRAMES
from anywear.recordings.recording import Recording, on_axes
from anywear.recordings.simultaneous import Scene, scenes_of
from anywear.research.methods import channels
from anywear.research.methods.estimators import Estimator
from anywear.research.methods.signals import Channels, Signals
from anywear.research.methods.usvd import u_svd
from anywear.support.errors import AnywearError
from anywear.support.text import escape_formula

_LEAST_SAMPLES = 5  # the heuristic transform reaches this far
_TIME_DECIMALS, _VALUE_DECIMALS = 9, 6


def transformed(
    take: Sequence[Recording], transform: Transform, estimator: Estimator, seconds: float
) -> pl.DataFrame:
    """One unit's channels or, of several, their U-SVD. No window spans a gap."""
    if not channels.has_formula(transform) and seconds > MAX_WINDOW_FRAMES * FRAME_SECONDS:
        raise AnywearError(f"{transform.name} takes windows of at most 5 s.")
    scenes = scenes_of(take) if len(take) > 1 else ((each,) for each in take[0].stretches())
    parts = [part for scene in scenes for part in _rows(scene, transform, estimator, seconds)]
    if not parts:
        raise AnywearError(f"{take[0].source} has no unbroken stretch that is long enough.")
    return pl.concat(parts)


def _rows(
    scene: Scene, transform: Transform, estimator: Estimator, seconds: float
) -> Iterator[pl.DataFrame]:
    lead, time = scene[0], scene[0].time
    if channels.has_formula(transform):
        count, length = len(lead), round(seconds * lead.rate)
    else:
        # Frames lag their samples. Leaving the first out brings the rest back on time.
        frames = [to_frames(on_axes(unit, transform.axes))[DELAY_FRAMES:] for unit in scene]
        count, length = len(frames[0]), round(seconds / FRAME_SECONDS)
        time = time[0] + np.arange(count) * FRAME_SECONDS
    if count < _LEAST_SAMPLES:
        return
    is_windowed = transform.windowed or len(scene) > 1
    length = min(max(length, _LEAST_SAMPLES), count) if is_windowed else count
    starts = np.arange(0, count, length).clip(max=count - length)  # the last window reaches back
    if channels.has_formula(transform):
        units = [_by_formula(unit, transform, estimator, starts, length) for unit in scene]
    else:
        units = [channels.by_kernel(transform, each, starts, length) for each in frames]
    found = units[0]
    if len(units) > 1:
        mixed = enumerate(u_svd(units), 1)
        found = {f"u{rank}_{name}": values for rank, unit in mixed for name, values in unit.items()}
    steps = np.arange(count)
    owners = steps // length
    columns = {"time": time.round(_TIME_DECIMALS)} | {
        name: values[owners, steps - starts[owners]].round(_VALUE_DECIMALS) + 0.0  # no "-0.0"
        for name, values in found.items()
    }
    table = pl.DataFrame(columns)
    if (labels := lead.at(time).labels) is not None:
        cells = {label: escape_formula(label) or None for label in set(labels)}
        table = table.with_columns(pl.Series("label", [cells[each] for each in labels], pl.String))
    yield table


def _by_formula(
    unit: Recording, transform: Transform, estimator: Estimator, starts: np.ndarray, length: int
) -> Channels:
    signals = Signals.of(unit)
    signals = estimator.oriented(signals) if transform.oriented else signals
    return channels.by_formula(transform, signals.cut(starts, length))
