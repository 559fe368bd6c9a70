"""A table of the page, declared as the cells that it needs and the figures that were published."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Any

from anywear.research.comparison import Cell, Result

NOTABLE_POINTS = 3.0

Results = Mapping[Cell, Result]


@dataclass(frozen=True)
class Row:
    label: str
    cell: Cell
    published: float | str = ""  # percent, or what the text says where it gives no figure


@dataclass(frozen=True)
class Column:
    header: str
    classifiers: Sequence[str] = ()  # whose mean it shows; by default the row's own
    changes: Mapping[str, Any] = field(default_factory=dict)
    figure: str = "accuracy"
    relative: bool = False  # in points above the first row

    def cells(self, row: Row) -> list[Cell]:
        """None under the field protocol for a row that simulates a placement of its own."""
        cell = replace(row.cell, **self.changes)
        if cell.protocol == "field" and cell.misplacement not in ("none", "interchange"):
            return []
        return [replace(cell, classifier=name) for name in self.classifiers or [cell.classifier]]


@dataclass(frozen=True)
class Sheet:
    """Its first column of measurements is the one to hold against the published figures."""

    title: str
    text: str
    rows: Sequence[Row]
    columns: Sequence[Column]

    def cells(self) -> list[Cell]:
        return [cell for row in self.rows for column in self.columns for cell in column.cells(row)]

    def markdown(self, results: Results) -> str:
        has_reference = any(row.published != "" for row in self.rows)
        lines = [["", *["Published"] * has_reference, *(each.header for each in self.columns)]]
        for row in self.rows:
            published = [_shown(row.published, self.columns[0])] * has_reference
            measured = [_shown(self._value(row, each, results), each) for each in self.columns]
            lines.append([row.label, *published, *measured])
        return f"### {self.title}\n\n{self.text}\n\n{table(lines)}"

    def differences(self, results: Results) -> Iterator[list[str]]:
        first = self.columns[0]
        for row in self.rows:
            measured = self._value(row, first, results)
            if isinstance(row.published, float) and isinstance(measured, float):
                gap = round(measured, 1) - row.published
                if abs(gap) > NOTABLE_POINTS:
                    shown = _shown(row.published, first), _shown(measured, first)
                    yield [self.title, row.label, *shown, f"{gap:+.1f}"]

    def _value(self, row: Row, column: Column, results: Results) -> float | str:
        def mean(of: Row) -> float | None:
            figures = [getattr(results[cell], column.figure) for cell in column.cells(of)]
            return 100 * fmean(figures) if figures and None not in figures else None

        value, origin = mean(row), mean(self.rows[0]) if column.relative else 0.0
        return "" if value is None or origin is None else value - origin


def table(lines: Iterable[Sequence[str]]) -> str:
    header, *rows = lines
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(line)} |" for line in (header, rule, *rows))


def _shown(value: float | str, column: Column) -> str:
    if isinstance(value, str):
        return value
    return f"{value:+.1f}" if column.relative and value else f"{value:.1f}"
