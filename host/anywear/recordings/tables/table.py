"""A file as rows of text cells, whatever its syntax."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import polars as pl

SAMPLE_ROWS = 50
DAMAGED = "damaged"  # a chunk's extra column: true where a row is not to be trusted
BLANK = "blank"  # another: true for an empty line

_NUMBER = re.compile(
    r"""["']?[-+−–]?(?:\d[\d.,]*(?:['’\u00a0\u202f ]\d{3}(?!\d)[\d.,]*)*|[.,]\d+)(?<!,)"""
    r"""(?:[eE][-+−]?\d+)?["']?;?"""
)


@dataclass
class Table:
    names: list[str]  # a unit from a row of units follows in brackets; all "" without a header
    sample: list[list[str]]  # the first rows, stripped, as wide as `names`
    # Yields the chosen columns as strings, each named by its number. It runs once.
    chunks: Callable[[list[int]], Iterator[pl.DataFrame]]
    preamble: str = ""

    def cells(self, column: int) -> list[str]:
        """The sample's cells that hold something."""
        return [row[column] for row in self.sample if row[column].lower() not in MISSING]


MISSING = ("", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "?", "inf", "-inf")


def is_number(cell: str) -> bool:
    return len(cell) < 64 and _NUMBER.fullmatch(cell) is not None


def table_of(columns: dict[str, list[str | None]], preamble: str = "") -> Table:
    """A table that is already in memory."""
    frame = pl.DataFrame([pl.Series(str(i), c, pl.String) for i, c in enumerate(columns.values())])

    def chunks(wanted: list[int]) -> Iterator[pl.DataFrame]:
        flags = (pl.lit(False).alias(name) for name in (DAMAGED, BLANK))
        yield frame.select(*map(str, wanted), *flags)

    # Rows of several sensors may follow one another, so the sample takes from each column.
    starts = [frame[name].drop_nulls().head(SAMPLE_ROWS).to_list() for name in frame.columns]
    count = max(map(len, starts), default=0)
    sample = [[start[i] if i < len(start) else "" for start in starts] for i in range(count)]
    return Table(list(columns), sample, chunks, preamble)
