"""Runs a grid: each table of features once, and each cell that the cache lacks."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from anywear.research.comparison.cache import Cache
from anywear.research.comparison.cell import Cell
from anywear.research.comparison.measuring import default_chain
from anywear.research.comparison.scoring import Result, cross_validate
from anywear.research.comparison.study import Study
from anywear.research.methods.misplacement import Misplacement
from anywear.research.methods.reduction import importance_by_sensor
from anywear.support import feedback


def compare(study: Study, cells: Iterable[Cell], cache: Cache | None = None) -> list[Result]:
    """A result for each cell, in order. All are checked before the first is run."""
    cache = cache or Cache(None)
    settled = [study.settled(cell) for cell in cells]
    results: dict[Cell, Result] = {}
    groups: dict[Cell, list[Cell]] = defaultdict(list)
    for cell in dict.fromkeys(settled):
        try:
            results[cell] = Result(cell, **cache.get(*_key(study, cell)))
        except TypeError:  # missing, or not what this version writes
            trained_on = "rotate-all" if Misplacement.parse(cell.misplacement).in_training else ""
            groups[replace(cell, classifier="", misplacement=trained_on)].append(cell)
    total = len(set(settled))
    if results:
        feedback.note(f"{len(results)} of {total} results are in the cache.")
    for group in sorted(groups.values(), key=lambda group: _scenes(group[0])):
        first = group[0]
        classifiers = ", ".join(dict.fromkeys(cell.classifier for cell in group))
        feedback.note(
            f"{len(results) + 1} of {total}: {first.method}, {first.protocol}, {classifiers}"
        )
        for result in cross_validate(study, group):
            figures = {name: value for name, value in vars(result).items() if name != "cell"}
            cache.put(*_key(study, result.cell), value=figures)
            results[result.cell] = result
    return [results[cell] for cell in settled]


def importances(study: Study, cell: Cell, cache: Cache | None = None) -> dict[str, float]:
    """A forest's ranking of the sensors, from all of the cell's training rows."""
    cache, cell = cache or Cache(None), replace(study.settled(cell), classifier="")
    found: dict[str, float] | None = cache.get("importance", *_key(study, cell))
    if not isinstance(found, dict):
        table = study.training_table(cell)
        rows = table.features.reshape(len(table.features), -1)
        found = importance_by_sensor(table.names * table.features.shape[1], rows, table.classes)
        cache.put("importance", *_key(study, cell), value=found)
    return found


def _key(study: Study, cell: Cell) -> tuple[object, ...]:
    return study.digest, cell, default_chain(cell).listing if cell.features == "default" else b""


def _scenes(cell: Cell) -> tuple[object, ...]:
    """Cells that agree in these share their field draws."""
    return cell.positions, cell.is_simultaneous, cell.window, cell.protocol
