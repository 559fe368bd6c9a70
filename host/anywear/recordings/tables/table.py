"""A file as rows of text cells, whatever its syntax."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import chain

import polars as pl

from anywear.recordings.problems import NoMotion

SAMPLE_ROWS = 50
DAMAGED = "damaged"  # a chunk's extra column: true where a row is not to be trusted
BLANK = "blank"  # another: true for an empty line
WALL_CLOCK = datetime(1970, 1, 1)  # where Unix time is 0 on a clock that knows no zone

_SOUND = [pl.lit(False).alias(name) for name in (DAMAGED, BLANK)]
_NUMBER = re.compile(
    r"""["']?[-+−–]?(?:\d[\d.,]*(?:['’\u00a0\u202f ]\d{3}(?!\d)[\d.,]*)*|[.,]\d+)(?<!,)"""
    r"""(?:[eE][-+−]?\d+)?["']?;?"""
)


@dataclass
class Table:
    names: list[str]  # a unit from a row of units follows in brackets; all "" without a header
    sample: list[list[str]]  # the first rows, stripped, as wide as `names`
    # Yields the chosen columns as text or numbers, each named by its place. It runs once.
    chunks: Callable[[list[int]], Iterator[pl.DataFrame]]
    preamble: str = ""
    is_spaced: bool = False  # spaces separate its cells, and may split a name
    clock_zero: datetime | None = None  # when its time read 0, where the format or preamble says
    doubts: list[str] = field(default_factory=list)  # refusals, if its non-ASCII text is needed

    def cells(self, column: int) -> list[str]:
        """The sample's cells that hold something."""
        return [row[column] for row in self.sample if row[column].lower() not in MISSING]


MISSING = ("", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "?", "inf", "-inf")


def is_number(cell: str) -> bool:
    return len(cell) < 64 and _NUMBER.fullmatch(cell) is not None


def table_of_frames(
    frames: Iterator[pl.DataFrame], clock_zero: datetime | None = None, is_named: bool = True
) -> Table:
    """A table from a binary file, whose numbers need no parsing."""
    frames = (frame for frame in frames if len(frame))
    if (first := next(frames, None)) is None:
        raise NoMotion("it holds no samples.")
    names, body = first.columns, chain([first], frames)

    def chunks(wanted: list[int]) -> Iterator[pl.DataFrame]:
        for frame in body:
            columns = (
                frame[names[c]] if names[c] in frame else pl.lit(None, pl.Float64) for c in wanted
            )
            yield frame.select(
                *(c.alias(str(n)) for n, c in zip(wanted, columns, strict=True)), *_SOUND
            )

    sample = [
        [cell or "" for cell in row] for row in first.head(SAMPLE_ROWS).cast(pl.String).rows()
    ]
    return Table([name * is_named for name in names], sample, chunks, clock_zero=clock_zero)


def table_of(columns: dict[str, list[str | None]], preamble: str = "") -> Table:
    """A table that is already in memory."""
    frame = pl.DataFrame([pl.Series(str(i), c, pl.String) for i, c in enumerate(columns.values())])

    def chunks(wanted: list[int]) -> Iterator[pl.DataFrame]:
        yield frame.select(*map(str, wanted), *_SOUND)

    # Rows of several sensors may follow one another, so the sample takes from each column.
    starts = [frame[name].drop_nulls().head(SAMPLE_ROWS).to_list() for name in frame.columns]
    count = max(map(len, starts), default=0)
    sample = [[start[i] if i < len(start) else "" for start in starts] for i in range(count)]
    return Table(list(columns), sample, chunks, preamble)
