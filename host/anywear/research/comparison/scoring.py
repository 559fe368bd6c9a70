"""Cross-validates cells that share their training rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from anywear.evaluation.metrics import label_figures
from anywear.research.comparison.cell import Cell
from anywear.research.comparison.fitting import Trainer
from anywear.research.comparison.study import Study, Table
from anywear.research.methods.misplacement import Misplacement, interchanged
from anywear.support.errors import AnywearError
from anywear.support.parallel import in_parallel

_SHUFFLED_FOLDS = 10

_Answers = np.ndarray  # (window, 4): person, true class, class given, share of units placed rightly


@dataclass(frozen=True)
class Result:
    """Per window and before smoothing. Several seeds are pooled, which gives their mean."""

    cell: Cell
    accuracy: float
    spread_over_people: float
    macro_f1: float
    position_accuracy: float | None  # where the arrangement finds positions
    windows: int

    @property
    def figures(self) -> dict[str, float | None]:
        found = {name: value for name, value in vars(self).items() if name != "cell"}
        return {name: value and round(value, 4) for name, value in found.items()}


def cross_validate(study: Study, cells: Sequence[Cell]) -> Iterator[Result]:
    """The cells differ in their classifier and in the test data's misplacement, and no more."""
    training = _prepared(study.training_table(cells[0]), cells[0])
    tests = {
        cell.misplacement: [
            _prepared(_worn(table, cell, seed), cell)
            for seed, table in enumerate(study.test_tables(cell))
        ]
        for cell in {cell.misplacement: cell for cell in cells}.values()
    }
    folds = sorted(set(tests[cells[0].misplacement][0].folds.tolist()) - {-1})
    if not folds or any((training.folds == fold).all() for fold in folds):
        raise AnywearError(
            "There are too few windows to hold any out. Record more, or shorten them."
        )
    jobs = [(training, tests, fold, cells, len(study.labels)) for fold in folds]
    answers = list(in_parallel(_run_fold, jobs, "Cross-validating", study.jobs))
    for index, cell in enumerate(cells):
        yield _result(cell, np.concatenate([fold[index] for fold in answers]))


def _worn(table: Table, cell: Cell, seed: int) -> Table:
    if not Misplacement.parse(cell.misplacement).interchange or cell.units == "u-svd":
        return table  # U-SVD's rows are mixtures, which no order of the units changes
    features, places = (
        interchanged(values, np.random.default_rng(seed))
        for values in (table.features, table.places)
    )
    return replace(table, features=features, places=places)


def _prepared(table: Table, cell: Cell) -> Table:
    if cell.shuffled:
        order = np.random.default_rng(0).permutation(len(table.folds))
        table = replace(table, folds=order % (cell.folds or _SHUFFLED_FOLDS))
    if (cell.protocol, cell.features) == ("papers", "yurtman") and cell.scaled_per_person:
        scaled = np.empty_like(table.features)
        for person in np.unique(table.people):
            own = table.features[table.people == person]
            own -= own.min(axis=0)
            scaled[table.people == person] = own / np.maximum(own.max(axis=0), 1e-30)
        table = replace(table, features=scaled)
    return table


def _run_fold(
    training: Table, tests: dict[str, list[Table]], fold: int, cells: Sequence[Cell], labels: int
) -> list[_Answers]:
    trainer = Trainer(training.rows(training.folds != fold), cells[0], labels)
    fitted = {name: trainer.fit(name) for name in {cell.classifier for cell in cells}}
    answers = []
    for cell in cells:
        test = Table.joined([table.rows(table.folds == fold) for table in tests[cell.misplacement]])
        probabilities, places = fitted[cell.classifier].decide(test.features)
        given = probabilities.argmax(axis=1)
        placed = np.full(len(given), np.nan) if places is None else (places == test.places).mean(1)
        answers.append(np.column_stack([test.people, test.classes, given, placed]))
    return answers


def _result(cell: Cell, answers: _Answers) -> Result:
    people, truth, given, placed = answers.T
    figures = label_figures(truth.astype(str), given.astype(str), truth == given, people)
    return Result(
        cell,
        accuracy=figures["accuracy"],
        spread_over_people=figures["spread_over_people"],
        macro_f1=figures["macro_f1"],
        position_accuracy=None if np.isnan(placed).any() else float(placed.mean()),
        windows=len(truth) // cell.seeds,
    )
