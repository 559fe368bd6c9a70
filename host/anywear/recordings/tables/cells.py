"""Turns a table's chosen columns into arrays, a chunk at a time."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import chain

import numpy as np
import polars as pl

from anywear.recordings import limits
from anywear.recordings.clocks.dates import split_stamps
from anywear.recordings.tables.numbers import decimal_mark, to_numbers
from anywear.recordings.tables.table import BLANK, DAMAGED, MISSING, Table
from anywear.support.errors import AnywearError
from anywear.support.text import quoted

_MAX_BAD_SHARE = 0.2
_LARGEST_NUMBER = 1e20  # above nanoseconds since 1970; loggers mark lost values with 3.4e38


@dataclass(frozen=True, eq=False)
class Coded:
    """A column of text: row i holds `names[codes[i]]`."""

    names: list[str]
    codes: np.ndarray


@dataclass(frozen=True, eq=False)
class Cells:
    numbers: dict[int, np.ndarray]  # NaN where there is none; for a stamp, seconds into its date
    texts: dict[int, Coded]  # for a stamp, its date
    blank: np.ndarray


def read_cells(table: Table, numbers: set[int], stamps: set[int], texts: set[int]) -> Cells:
    marks = dict.fromkeys(numbers, ".")
    if any("," in cell for row in table.sample for cell in row):
        usual_mark = decimal_mark(chain.from_iterable(table.sample[:20])) or "."
        marks = {c: decimal_mark(table.cells(c)[:20]) or usual_mark for c in numbers}
    # A bytearray grows in place, where joining arrays would need the memory twice.
    values: dict[int, bytearray] = defaultdict(bytearray)
    codes: dict[int, bytearray] = defaultdict(bytearray)
    books: dict[int, dict[str, int]] = {column: {} for column in stamps | texts}
    blank, faults = bytearray(), Counter[int]()  # by column; -1 counts overlong rows
    examples: dict[int, str] = {}
    for chunk in table.chunks(sorted(numbers | stamps | texts)):
        blank += chunk[BLANK].to_numpy().tobytes()
        if len(blank) > limits.MAX_ROWS:
            raise AnywearError(
                f"it has over the limit of {limits.MAX_ROWS:,} rows at once. Split it, or use a "
                "command that reads it in pieces: convert, inspect or diary."
            )
        damaged = chunk[DAMAGED].to_numpy()
        faults[-1] += int(damaged.sum())
        for column in numbers | stamps:
            cells = chunk[str(column)]
            if column in stamps:
                dates, parsed = split_stamps(cells)
                codes[column] += _encode(dates, books[column], table.names[column])
            else:
                parsed = to_numbers(cells, marks[column])
            if parsed.null_count() > cells.null_count():
                bad = cells.filter(parsed.is_null()).drop_nulls().str.strip_chars()
                bad = bad.filter(~bad.str.to_lowercase().is_in(MISSING))
                faults[column] += len(bad)
                examples[column] = bad[0] if len(bad) else examples.get(column, "")
            array = parsed.to_numpy()
            sound = (np.abs(array) < _LARGEST_NUMBER) & ~damaged
            values[column] += np.where(sound, array, np.nan).tobytes()
        for column in texts:
            codes[column] += _encode(chunk[str(column)], books[column], table.names[column])
    column, count = max(faults.items(), key=lambda fault: fault[1], default=(-1, 0))
    if count > max(3, _MAX_BAD_SHARE * len(blank)):
        raise AnywearError(
            f"{count:,} rows have more numbers than the others. Give each row the same columns."
            if column < 0
            else f"column {quoted(table.names[column])} has {count:,} cells that cannot be read, "
            f"such as {quoted(examples[column])}. Correct them, or name the columns with --columns."
        )
    return Cells(
        {c: np.frombuffer(values[c], np.float64) for c in numbers | stamps},
        {c: Coded(list(book), np.frombuffer(codes[c], np.uint16)) for c, book in books.items()},
        np.frombuffer(blank, bool),
    )


def _encode(cells: pl.Series, book: dict[str, int], name: str) -> bytes:
    if cells.dtype.is_float():  # an array holds the label 1 as 1.0
        cells = cells.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    cells = cells.cast(pl.String).fill_null("")
    found = cells.unique(maintain_order=True).to_list()
    numbers = np.array([book.setdefault(text, len(book)) for text in found])
    if len(book) > limits.MAX_LABELS:
        raise AnywearError(
            f"column {quoted(name)} holds over {limits.MAX_LABELS:,} different texts, which is "
            "the limit. Rename it, or skip it with --columns."
        )
    return numbers.astype(np.uint16)[cells.cast(pl.Enum(found)).to_physical().to_numpy()].tobytes()
