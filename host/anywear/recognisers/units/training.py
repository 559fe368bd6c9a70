"""Trains and cross-validates a model of several units."""

from collections.abc import Sequence
from dataclasses import replace

from anywear.chain.frames import FRAME_SECONDS
from anywear.model import Model
from anywear.recognisers.activity.plan import make_plan
from anywear.recognisers.units.model import STORED, to_tables
from anywear.recordings.recording import Recording, on_axes
from anywear.recordings.simultaneous import NAMING, positions_of
from anywear.research.comparison import Cell, Result, Study, compare
from anywear.research.comparison.fitting import Trainer
from anywear.research.comparison.measuring import default_chain
from anywear.support.errors import AnywearError
from anywear.training import Recipe, train

MAX_POSITIONS = 12

_WINDOWS_PER_LABEL = 400  # that the copies should add up to
_MAX_COPIES = 8
_TRAINING_FOLDS = 4


def train_units(
    recordings: Sequence[Recording], units: str, recipe: Recipe | None = None, validate: bool = True
) -> Model:
    """An ordinary model of all the positions, for any one board, with the arrangement beside it."""
    recipe = recipe or Recipe()
    study, cell = study_of(recordings, units, recipe, split=False)
    table = study.training_table(cell) if cell.units in STORED else None  # it may refuse the data
    model = train(recordings, recipe, validate)
    tables, validation = model.tables, model.validation
    if table is not None:
        fitted = Trainer(table, cell, len(study.labels)).fit(cell.classifier)
        names = study.labels, cell.positions, default_chain(cell).listing
        tables = tables | to_tables(fitted.arrangement, fitted.heads, *names)
    if validate and "not_validated" not in validation:
        results = evaluate_units(recordings, units, recipe, _TRAINING_FOLDS, seeds=1)
        validation = validation | {"units": figures_of(results)}
    return Model(tables, validation)


def evaluate_units(
    recordings: Sequence[Recording],
    units: str,
    recipe: Recipe | None = None,
    folds: int | None = None,
    seeds: int = 3,
) -> list[Result]:
    """Under the field protocol; then, for simultaneous units, with them interchanged too."""
    study, cell = study_of(recordings, units, recipe or Recipe())
    cell = replace(cell, folds=folds or 0, seeds=seeds)
    interchanged = [replace(cell, misplacement="interchange")] * cell.is_simultaneous
    return compare(study, [cell, *interchanged])


def figures_of(results: Sequence[Result]) -> dict[str, object]:
    first, *others = results
    figures = {"units": first.cell.units, "positions": list(first.cell.positions), **first.figures}
    return figures | ({"interchanged": others[0].figures} if others else {})


def study_of(
    recordings: Sequence[Recording], units: str, recipe: Recipe, split: bool = True
) -> tuple[Study, Cell]:
    labelled = [recording for recording in recordings if any(recording.spans())]
    plan, positions = make_plan(recordings, recipe), positions_of(labelled)
    if "" in positions or not 1 < len(positions) <= MAX_POSITIONS:
        raise AnywearError(
            f"--units needs every file at one of 2 to {MAX_POSITIONS} positions. {NAMING}"
        )
    if "rotation" not in plan.transform.invariant or recipe.mirror:
        raise AnywearError("--units takes a method that is invariant to rotation, and no --mirror.")
    study = Study([on_axes(each, plan.transform.axes) for each in labelled], recipe.jobs, split)
    seconds = round(plan.length * FRAME_SECONDS, 2)
    windows = sum(each.duration for each in labelled) / len(positions) / seconds
    copies = min(max(round(_WINDOWS_PER_LABEL * len(study.labels) / windows), 1), _MAX_COPIES)
    cell = Cell(plan.transform.name, units=units, window=seconds, features="default", copies=copies)
    return study, study.settled(cell)
