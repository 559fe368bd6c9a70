"""Labels from a side file of time spans."""

import csv
import io
import re
from pathlib import Path

import numpy as np
import polars as pl

from anywear.recordings.clocks.dates import DAY_SECONDS, date_seconds, is_stamp, split_stamps
from anywear.recordings.clocks.timing import FIRST_EPOCH, LAST_EPOCH
from anywear.recordings.containers.packing import stem
from anywear.recordings.labels.per_sample import constant_labels, tidy
from anywear.recordings.options import ReadOptions
from anywear.recordings.sensors.units import unit_of
from anywear.recordings.tables.headers import meaning
from anywear.recordings.tables.numbers import decimal_mark, to_numbers
from anywear.recordings.tables.opening import small_table, small_text
from anywear.recordings.tables.table import is_number
from anywear.support.errors import AnywearError
from anywear.support.text import counted, quoted

_ROLES = {
    "start": r"start|begin|onset|from|^t0",
    "end": r"end|stop|offset|until|^to\b|^t1",
    "duration": r"duration|length",
    "file": r"file|recording",
}
MARKS_HEADER = "start,end,corrected"

_SLACK_SECONDS = 1e-6  # for the rounding of times
_SHAPE = "It needs a row for each span: start, end, label, with times in seconds or as date-times."


def labels_from_spans(
    path: Path, time: np.ndarray, zero: float, name: str, options: ReadOptions, notes: list[str]
) -> np.ndarray | None:
    """`time` is on the recording's own clock, and `zero` is where the converted one starts.

    None if the file is for other recordings.
    """
    columns, header, rows = _columns(small_table(path, options.encoding))
    if "file" in columns:
        rows = [row for row in rows if stem(Path(row[columns["file"]]).name) == name]
        if not rows:
            return None

    def seconds(role: str) -> np.ndarray:
        return _seconds([row[columns[role]] for row in rows], header[columns[role]], options)

    starts = seconds("start")
    ends = seconds("end") if "end" in columns else starts + seconds("duration")
    if (backwards := np.flatnonzero(ends < starts)).size:
        raise AnywearError(
            f"the span {quoted(', '.join(rows[backwards[0]]))} ends before it starts."
        )
    shift = _shift(starts, ends, time, zero, notes)
    firsts, lasts = (
        np.searchsorted(time, edge + shift - _SLACK_SECONDS) for edge in (starts, ends)
    )
    labels = constant_labels("", len(time))
    overlaps = 0
    for first, last, row in zip(firsts, lasts, rows, strict=True):
        label = tidy(row[columns["label"]])
        overlaps += bool(set(labels[first:last]) - {"", label})
        labels[first:last] = label
    if overlaps:
        notes.append(f"{counted(overlaps, 'span')} of labels overlap earlier ones, and win")
    if outside := int(np.sum(firsts == lasts)):
        notes.append(f"{counted(outside, 'span')} of labels cover no sample")
    return labels


def holds_marks(path: Path) -> bool:
    """Whether a side file corrects a recording's labels, rather than standing in for none."""
    with path.open("rb") as file:
        return file.readline(64).decode("utf-8-sig", "replace").strip() == MARKS_HEADER


def labels_from_marks(path: Path, time: np.ndarray) -> np.ndarray:
    """Marks count seconds from the first sample, and what they do not cover is unlabelled."""
    labels = constant_labels("", len(time))
    try:
        for start, end, label in list(filter(None, csv.reader(io.StringIO(small_text(path)))))[1:]:
            edges = time[0] + np.array([float(start), float(end)]) - _SLACK_SECONDS
            labels[slice(*np.searchsorted(time, edges))] = tidy(label)
    except (ValueError, csv.Error) as error:
        raise AnywearError(f"a row is no start, end and label ({error}). Correct it.") from error
    return labels


def names_files(path: Path, encoding: str | None) -> bool:
    """Whether it is a table of spans that says which recording each is in."""
    try:
        return "file" in _columns(small_table(path, encoding))[0]
    except AnywearError:
        return False


def _columns(rows: list[list[str]]) -> tuple[dict[str, int], list[str], list[list[str]]]:
    first = next((at for at, row in enumerate(rows) if sum(map(_is_time, row)) >= 2), None)
    if first is None:
        raise AnywearError(f"it holds no spans. {_SHAPE}")
    width = len(rows[first])
    header = (rows[first - 1] if first else []) + [""] * width
    columns: dict[str, int] = {}
    for column, name in enumerate(header[:width]):
        roles = (role for role, pattern in _ROLES.items() if re.search(pattern, name.lower()))
        columns.setdefault("label" if meaning(name).role == "label" else next(roles, ""), column)
    columns.pop("", None)
    times = [column for column, cell in enumerate(rows[first]) if _is_time(cell)]
    if "start" not in columns or not {"end", "duration"} & set(columns):
        columns |= {"start": times[0], "end": times[1]}
    spare = [c for c in range(width) if c not in columns.values() and rows[first][c]]
    if "label" not in columns and not spare:
        raise AnywearError(f"it has no column of labels. {_SHAPE}")
    if "label" not in columns:
        columns["label"] = min(spare, key=lambda column: column in times)
    return columns, header, [row + [""] * (width - len(row)) for row in rows[first:]]


def _is_time(cell: str) -> bool:
    return is_number(cell) or is_stamp(cell)


def _seconds(cells: list[str], name: str, options: ReadOptions) -> np.ndarray:
    if is_stamp(cells[0]):
        dates, clock = split_stamps(pl.Series(cells))
        seconds = clock.to_numpy()
        if dates.drop_nulls().len():
            names, codes = np.unique(dates.fill_null("").to_list(), return_inverse=True)
            seconds = seconds + date_seconds(list(names), options.date_order)[codes]
    else:
        seconds = to_numbers(pl.Series(cells), decimal_mark(cells) or ".").to_numpy()
        stated = unit_of("time", re.split(r"[\s_(\[]+", name.strip())[-1])
        epochs = (s for s in (1e-3, 1e-6, 1e-9) if FIRST_EPOCH < seconds[0] * s < LAST_EPOCH)
        seconds = seconds * (stated.size if stated else next(epochs, 1))
    if (bad := np.flatnonzero(~np.isfinite(seconds))).size:
        raise AnywearError(f"{quoted(cells[bad[0]])} is no time. {_SHAPE}")
    return seconds


def _shift(
    starts: np.ndarray, ends: np.ndarray, time: np.ndarray, zero: float, notes: list[str]
) -> float:
    """What to add to spans, which may be on either clock, count from the start or lack a date."""
    shifts = [zero, 0.0, time[0], time[0] // DAY_SECONDS * DAY_SECONDS]
    total = max(np.sum(ends - starts), 1e-9)
    inside = [
        np.sum(
            np.clip(ends + shift, time[0], time[-1]) - np.clip(starts + shift, time[0], time[-1])
        )
        for shift in shifts
    ]
    # The first that fits about as well as any.
    shift, covered = next(p for p in zip(shifts, inside, strict=True) if p[1] >= 0.8 * max(inside))
    too_long = ends.max() - starts.min() > 100 * (time[-1] - time[0]) and starts.min() < FIRST_EPOCH
    if not covered or (too_long and covered < 0.01 * total):
        raise AnywearError(
            f"its spans run from {starts.min():.10g} to {ends.max():.10g} s, but the recording "
            f"from {time[0] - zero:.10g} to {time[-1] - zero:.10g} s. Write them in seconds on "
            "that clock, or name their unit in the header, as in start_ms."
        )
    if shift == time[0] and shift != zero:
        notes.append("the spans of labels are counted from the first sample")
    return float(shift)
