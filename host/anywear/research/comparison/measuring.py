"""From one scene to its windows' features: misplace, estimate, transform, mix, measure."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from anywear.chain import field
from anywear.chain.frames import FRAME_SECONDS, WindowChain, to_frames
from anywear.chain.padding import MIN_PADDED_SECONDS
from anywear.recognisers.activity.pool import pool_for
from anywear.recordings.recording import Recording, on_axes
from anywear.recordings.simultaneous import Scene
from anywear.research.comparison.cell import Cell
from anywear.research.methods import channels
from anywear.research.methods.estimators import DEFAULT_ESTIMATOR, find_estimator
from anywear.research.methods.features import EXTRACTORS, Features, orientation_change
from anywear.research.methods.misplacement import Misplacement
from anywear.research.methods.signals import Channels, Signals
from anywear.research.methods.usvd import u_svd
from anywear_core.units import ONE

_MISPLACEMENT_DRAWS = 3000
_SAMPLES_AT_ONCE = 100_000  # of windows, to bound the memory that a long recording takes


def measure(scene: Scene, cell: Cell, misplacement: Misplacement) -> tuple[Features, list[str]]:
    """(window, unit, feature) values with their names, and each window's label."""
    rate = 1 / FRAME_SECONDS if cell.runs_kernels else scene[0].rate
    length = round(cell.window * rate)
    kind = _ByKernels if cell.runs_kernels else _ByFormulas
    units = [kind(unit, cell, misplacement, length) for unit in scene]
    hop = max(1, round(length * (1 - cell.overlap)))
    starts, labels = labelled_starts(scene[0], rate, units[0].sample_count, length, hop)
    if not labels:
        return ([], np.zeros(0)), []
    batches = np.array_split(starts, min(len(starts), 1 + len(starts) * length // _SAMPLES_AT_ONCE))
    parts = [_features(units, batch, cell, rate) for batch in batches]
    values = np.concatenate([np.stack([found for _, found in part], axis=1) for part in parts])
    return (parts[0][0][0], values), labels


def labelled_starts(
    stretch: Recording, rate: float, count: int, length: int, hop: int
) -> tuple[np.ndarray, list[str]]:
    """Windows within each labelled span, or one around a brief span; at `rate`, of `count`."""
    starts: list[int] = []
    labels: list[str] = []
    for label, rows in stretch.spans():
        first = round(rows.start * rate / stretch.rate)
        last = min(round(rows.stop * rate / stretch.rate), count)
        own = list(range(first, last - length + 1, hop))
        if not own and last - first >= MIN_PADDED_SECONDS * rate and count >= length:
            own = [min(max((first + last - length) // 2, 0), count - length)]
        starts += own
        labels += [label] * len(own)
    return np.array(starts, int), labels


def default_chain(cell: Cell) -> WindowChain:
    length = round(cell.window / FRAME_SECONDS)
    return WindowChain(cell.transform.module, length, pool_for(cell.transform, length).listing)


class _ByFormulas:
    """In floating point, at the recording's own rate."""

    def __init__(
        self, unit: Recording, cell: Cell, misplacement: Misplacement, length: int
    ) -> None:
        self._cell, self._misplacement, self._length = cell, misplacement, length
        self._rng = field.draw_for(unit, _MISPLACEMENT_DRAWS)
        self._is_stream = cell.protocol == "field"
        self._signals = self._prepared(Signals.of(unit)) if self._is_stream else Signals.of(unit)
        self.sample_count = len(unit)

    def windows(self, starts: np.ndarray) -> tuple[Channels, Signals]:
        signals = self._signals.cut(starts, self._length)
        signals = signals if self._is_stream else self._prepared(signals)
        return channels.by_formula(self._cell.transform, signals), signals

    def _prepared(self, signals: Signals) -> Signals:
        signals = self._misplacement.apply(signals, self._rng)
        if not self._cell.is_oriented:
            return signals
        return find_estimator(self._cell.estimator).oriented(signals, causal=self._is_stream)


class _ByKernels:
    """Through the board's chain, which is a stream: a misplacement lasts for the recording."""

    def __init__(
        self, unit: Recording, cell: Cell, misplacement: Misplacement, length: int
    ) -> None:
        self._transform, self._length = cell.transform, length
        worn = misplacement.apply(Signals.of(unit), field.draw_for(unit, _MISPLACEMENT_DRAWS))
        sensors = (values[0].T for values in worn.sensors.values())
        unit = replace(unit, **dict(zip(("accel", "gyro", "mag"), sensors, strict=False)))
        self.frames = to_frames(on_axes(unit, cell.axes), cell.transform.estimator)
        if cell.estimator != DEFAULT_ESTIMATOR:
            signals = find_estimator(cell.estimator).oriented(channels.signals_of(to_frames(unit)))
            assert signals.orientation is not None
            self.frames[:, 6:10] = np.rint(signals.orientation[0].T * (ONE - 1))
        self.sample_count = len(self.frames)

    def windows(self, starts: np.ndarray) -> tuple[Channels, Signals]:
        signals = replace(
            channels.signals_of(self.frames), orientation=self.frames.T[None, 6:10] / ONE
        )
        found = channels.by_kernel(self._transform, self.frames, starts, self._length)
        return found, signals.cut(starts, self._length)


def _features(
    units: Sequence[_ByFormulas | _ByKernels], starts: np.ndarray, cell: Cell, rate: float
) -> list[Features]:
    if cell.features == "default":
        chain = default_chain(cell)
        named = channels.names(cell.transform)
        names = [f"{named[channel]}.{index}" for index, channel in enumerate(chain.listing[1::4])]
        frames = [unit.frames for unit in units if isinstance(unit, _ByKernels)]
        return [(names, chain.features(each, starts).astype(np.float32)) for each in frames]
    series, windows = zip(*(unit.windows(starts) for unit in units), strict=True)
    mixed = u_svd(series) if cell.units == "u-svd" else series
    found = [EXTRACTORS[cell.features](each, rate) for each in mixed]
    if cell.features != "perneel" or not cell.is_oriented or cell.units == "u-svd":
        return found
    turns = [orientation_change(signals.orientation) for signals in windows]
    return [
        (names + more, np.hstack([values, angles]))
        for (names, values), (more, angles) in zip(found, turns, strict=True)
    ]
