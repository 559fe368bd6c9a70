"""A recording's signals above its labels and a model's predictions."""

import warnings
from pathlib import Path

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from anywear.recognisers.results import Prediction
from anywear.recordings.recording import Recording, long_gap
from anywear.support.files import atomic_path
from anywear.support.text import printable

Span = tuple[str, float, float]

_COLUMNS = 2_000  # a longer signal is drawn as its envelope
_ROW_INCHES = 0.22
_MAX_ROWS = 40


def draw(recording: Recording, predictions: list[Prediction] | None, path: Path) -> None:
    signals = [
        (title, time, values)
        for title, time, values in (
            ("acceleration\n(m/s²)", recording.time, recording.accel),
            ("angular rate\n(rad/s)", recording.time, recording.gyro),
            ("magnetic field\n(µT)", recording.time, recording.mag),
        )
        if values is not None
    ]
    if recording.emg is not None:
        signals.append(("EMG", recording.emg.time, recording.emg.values))
    time = recording.time
    labelled = [(name, time[rows.start], time[rows.stop - 1]) for name, rows in recording.spans()]
    tracks = {"labels": labelled, "predicted": _decided(predictions or [])}
    tracks = {title: spans for title, spans in tracks.items() if spans}
    names = sorted({name for spans in tracks.values() for name, *_ in spans})
    rows = [min(len({name for name, *_ in spans}), _MAX_ROWS) for spans in tracks.values()]
    heights = [1.8] * len(signals) + [max(0.8, _ROW_INCHES * count) for count in rows]
    # A label is text, even with a $ in it; and one in a script that the font lacks is no error.
    with rc_context({"text.parse_math": False}), warnings.catch_warnings(action="ignore"):
        figure = Figure(figsize=(12, sum(heights) + 1), layout="constrained")
        panels = figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)
        for panel, signal in zip(panels[:, 0], signals, strict=False):
            _signal(panel, *signal)
        for panel, (title, spans) in zip(panels[len(signals) :, 0], tracks.items(), strict=True):
            _track(panel, title, spans, names)
        panels[0, 0].set_title(printable(recording.source), loc="left")
        panels[-1, 0].set(xlabel="time (s)", xlim=(time[0], time[-1]))
        figure.align_ylabels()
        with atomic_path(path) as scratch:
            figure.savefig(scratch, dpi=120)


def _decided(predictions: list[Prediction]) -> list[Span]:
    """Windows overlap, so each is drawn from the end of the one before."""
    spans: list[Span] = []
    drawn_to = -np.inf
    for each in predictions:
        if each.is_event:
            spans.append((each.label, each.start, each.end))
            continue
        start, drawn_to = max(each.start, drawn_to), each.end
        if spans and (spans[-1][0], spans[-1][2]) == (each.label, start):
            start = spans.pop()[1]
        spans.append((each.label, start, each.end))
    return spans


def _signal(panel: Axes, title: str, time: np.ndarray, values: np.ndarray) -> None:
    if len(time) > 4 * _COLUMNS:
        starts = np.arange(0, len(time), len(time) // _COLUMNS)
        extremes = [extreme.reduceat(values, starts) for extreme in (np.minimum, np.maximum)]
        time, values = time[starts].repeat(2), np.stack(extremes, 1).reshape(2 * len(starts), -1)
    steps = np.diff(time)
    gaps = np.flatnonzero(steps > long_gap(steps[steps > 0])) + 1  # no line crosses one
    lines = panel.plot(
        np.insert(time, gaps, np.nan), np.insert(values, gaps, np.nan, axis=0), lw=0.6, alpha=0.85
    )
    if title != "EMG":
        panel.legend(lines, "xyz", loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    panel.set_ylabel(title)
    panel.grid(alpha=0.3)


def _track(panel: Axes, title: str, spans: list[Span], names: list[str]) -> None:
    shown = sorted({name for name, *_ in spans})[:_MAX_ROWS]
    for row, name in enumerate(shown):
        bars = [(start, end - start) for label, start, end in spans if label == name]
        panel.broken_barh(bars, (row - 0.4, 0.8), color=colormaps["tab10"](names.index(name) % 10))
    panel.set_yticks(range(len(shown)), [printable(name)[:30] for name in shown], fontsize=8)
    panel.set(ylabel=title, ylim=(len(shown) - 0.4, -0.6))
    panel.grid(axis="x", alpha=0.3)
