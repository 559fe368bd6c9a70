"""Results as a table for a terminal and as CSV."""

import csv
import io
from collections.abc import Sequence
from dataclasses import asdict, fields

from anywear.research.comparison.cell import Cell
from anywear.research.comparison.scoring import Result
from anywear.support.text import columns, escape_formula, percent

_TELLING = ("protocol", "positions", "units", "window", "method", "estimator", "features",
            "reduction", "misplacement", "classifier")  # fmt: skip


def setting(cell: Cell, name: str) -> str:
    if name == "positions":
        return "+".join(cell.positions) or "-"
    if (name == "estimator" and not cell.is_oriented) or (
        name == "units" and len(cell.positions) < 2
    ):
        return "-"
    return f"{cell.window:g} s" if name == "window" else str(getattr(cell, name))


def varying(results: Sequence[Result]) -> list[str]:
    """The settings that tell the results apart."""
    return [name for name in _TELLING if len({getattr(r.cell, name) for r in results}) > 1]


def table(results: Sequence[Result]) -> str:
    shown = [name for name in _TELLING if name in (*varying(results), "method", "classifier")]
    shared = [name for name in _TELLING if name not in shown]
    facts = [f"{name} {text}" for name in shared if (text := setting(results[0].cell, name)) != "-"]
    rows = [[*shown, "accuracy", "± people", "macro F1", "located", "windows"]]
    for result in results:
        shares = result.accuracy, result.spread_over_people, result.macro_f1
        percents = [percent(share) for share in (*shares, result.position_accuracy)]
        rows.append(
            [*(setting(result.cell, name) for name in shown), *percents, str(result.windows)]
        )
    if all(result.position_accuracy is None for result in results):
        rows = [row[:-2] + row[-1:] for row in rows]
    return f"{columns(rows, left=len(shown))}\n\nAll with {', '.join(facts)}."


def as_csv(results: Sequence[Result]) -> str:
    settings = [field.name for field in fields(Cell)]
    figures = [field.name for field in fields(Result)][1:]
    text = io.StringIO()
    writer = csv.DictWriter(text, settings + figures, lineterminator="\n")
    writer.writeheader()
    for result in results:
        row = asdict(result.cell) | {"positions": escape_formula("+".join(result.cell.positions))}
        writer.writerow(row | result.figures)
    return text.getvalue()
