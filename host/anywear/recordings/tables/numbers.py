"""Numbers with decimal commas, grouped thousands and typographic minus signs."""

import re
from collections.abc import Iterable

import polars as pl

from anywear.recordings.tables.table import is_number

_GROUPED = {
    ".": r"^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$",
    ",": r"^[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$",
}


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the cells show. 1,234 shows none: it could be either."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        mark = "," if cell.rfind(",") > cell.rfind(".") else "."
        other = "." if mark == "," else ","
        if cell.count(mark) == 1 and not re.match(_GROUPED[other], cell) and is_number(cell):
            votes[mark] += 1
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def to_numbers(cells: pl.Series, mark: str) -> pl.Series:
    """Null where a cell holds no number."""
    if mark == "." or cells.dtype != pl.String:
        numbers = cells.cast(pl.Float64, strict=False)
        if numbers.null_count() == cells.null_count():
            return numbers
        cells = cells.str.strip_chars()
    elif not cells.str.contains(".", literal=True).any():
        cells = cells.str.replace(",", ".", literal=True)
        mark = "."
    if mark == "." and (numbers := cells.cast(pl.Float64, strict=False)).null_count() == (
        cells.null_count()
    ):
        return numbers
    text = pl.first().str.normalize("NFKC").str.replace_all("[−–]", "-")
    text = text.str.replace_all(r"""[\s'’";]""", "")
    text = text.str.replace(
        r"^(?:\(([\d.,]+)\)|([\d.,]+)-)$", "-${1}${2}"
    )  # as accountants write it
    ungrouped = text.str.replace_all("," if mark == "." else ".", "", literal=True)
    text = pl.when(text.str.contains(_GROUPED[mark])).then(ungrouped).otherwise(text)
    text = text.str.replace(",", ".", literal=True)
    return cells.to_frame().select(text.cast(pl.Float64, strict=False)).to_series()
