"""Corrects a recording's labels in its label file. The recording itself is never written."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np

from anywear.recordings.containers import packing
from anywear.recordings.labels.per_sample import constant_labels, tidy
from anywear.recordings.labels.spans import MARKS_HEADER
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError
from anywear.support.files import write_atomically
from anywear.support.text import escape_formula, printable
from anywear_core.activity import UNKNOWN

_MOST_LABEL_BYTES = 96
_SLACK_SECONDS = 1e-6  # for the rounding of times


class Span(NamedTuple):
    start: float  # seconds from the first sample
    end: float
    label: str  # "" is unlabelled


class Result(Protocol):
    @property
    def start(self) -> float: ...
    @property
    def end(self) -> float: ...
    @property
    def label(self) -> str: ...


def spans_of(recording: Recording) -> list[Span]:
    """They cover the whole recording."""
    labels = constant_labels("", len(recording)) if recording.labels is None else recording.labels
    rows = [0, *np.flatnonzero(labels[1:] != labels[:-1]) + 1, len(recording)]
    times = np.append(recording.time - recording.time[0], recording.duration).round(6)
    return [Span(float(times[a]), float(times[b]), str(labels[a])) for a, b in pairwise(rows)]


def mark(recording: Recording, changes: Iterable[Span]) -> Recording:
    """The recording with these spans relabelled, as it will be read from now on."""
    path, marked = label_file_of(recording), _relabelled(recording, changes)
    text = io.StringIO()
    rows = [(start, end, escape_formula(label)) for start, end, label in spans_of(marked)]
    csv.writer(text, lineterminator="\n").writerows([MARKS_HEADER.split(","), *rows])
    if path.is_file() and not (old := path.read_bytes()).startswith(MARKS_HEADER.encode()):
        # The user's own file may hold more than spans.
        kept = (path.with_name(f".{path.name}.{number}.original") for number in range(1, 1000))
        write_atomically(next(each for each in kept if not each.exists()), old)
    write_atomically(path, text.getvalue())
    return marked


def label_file_of(recording: Recording) -> Path:
    path = Path(recording.source)
    if not path.is_file() or packing.is_archive(path):
        raise AnywearError(
            "Only a recording that is one plain file can be marked. Make it one with "
            "`anywear convert`, and remove the export from the data folder."
        )
    return path.with_name(f"{packing.stem(path.name)}.labels.csv")


def suggested(recording: Recording, results: Sequence[Result]) -> list[Span]:
    """A model's results as spans. Windows overlap, so each yields half of what it shares."""
    origin, spans = float(recording.time[0]), []
    for before, each, after in zip([None, *results], results, [*results[1:], None], strict=False):
        start = max(each.start, (each.start + before.end) / 2) if before else each.start
        end = min(each.end, (each.end + after.start) / 2) if after else each.end
        if each.label != UNKNOWN and start < end:
            spans.append(Span(start - origin, end - origin, each.label))
    blank = replace(recording, labels=None)
    return [span for span in spans_of(_relabelled(blank, spans)) if span.label]


def _relabelled(recording: Recording, changes: Iterable[Span]) -> Recording:
    time = recording.time - recording.time[0]
    own = recording.labels
    labels = constant_labels("", len(time)) if own is None else np.array(own, object)
    for start, end, label in changes:
        if not start <= end:
            raise AnywearError(f"A span cannot run from {start:g} to {end:g} s. Swap the two.")
        if len(label.encode(errors="replace")) > _MOST_LABEL_BYTES or not _is_plain(label):
            raise AnywearError(f"A label is one line of at most {_MOST_LABEL_BYTES} bytes.")
        labels[slice(*time.searchsorted(np.subtract([start, end], _SLACK_SECONDS)))] = tidy(label)
    return replace(recording, labels=labels, label_is_file_name=False)


def _is_plain(label: str) -> bool:
    return printable(label).encode(errors="replace").decode() == label
