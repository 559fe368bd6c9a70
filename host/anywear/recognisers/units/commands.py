"""What `train --units` and `evaluate --units` do, and `predict` with such a model."""

import csv
import json
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.model import Model
from anywear.model.prediction import Prediction
from anywear.model.prediction import predict as predict_alone
from anywear.recognisers.units.arrangements import SIMULTANEOUS
from anywear.recognisers.units.model import UnitsModel
from anywear.recognisers.units.prediction import predict_units
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.text import escape_formula

if TYPE_CHECKING:
    from anywear.training import Recipe


def train(
    recordings: Sequence[Recording], output: Path, units: str, recipe: "Recipe", validate: bool
) -> None:
    from anywear.recognisers.units.training import train_units
    from anywear.support.text import percent  # `predict` need not wait for scikit-learn

    model = train_units(recordings, units, recipe, validate)
    model.save(output)
    for note in model.validation["notes"]:
        feedback.note(note)
    click.echo(f"Wrote {output}: {', '.join(model.labels)}.")
    click.echo(f"On each board, it takes {model.cost}.")
    if figures := model.validation.get("units"):
        click.echo(
            f"Field protocol: {percent(figures['accuracy'])} as {figures['units']}; "
            f"{percent(model.validation['accuracy'])} from one board alone."
        )
    elif validate:
        feedback.note(model.validation["not_validated"])


def evaluate(
    recordings: Sequence[Recording],
    units: str,
    recipe: "Recipe",
    folds: int | None,
    seeds: int,
    as_json: bool,
) -> None:
    from anywear.recognisers.units.training import evaluate_units, figures_of
    from anywear.research.comparison.report import table

    results = evaluate_units(recordings, units, recipe, folds, seeds)
    click.echo(json.dumps(figures_of(results), ensure_ascii=False) if as_json else table(results))


def predict(model: Model, recordings: Sequence[Recording], smoothed: bool) -> None:
    """CSV with a column for the position. The files and positions of a take are joined by "+"."""
    is_simultaneous = UnitsModel(model.tables).arrangement.name in SIMULTANEOUS
    takes: dict[object, list[Recording]] = defaultdict(list)
    for index, recording in enumerate(recordings):
        take = recording.person, recording.take, Path(recording.source).parent
        takes[take if is_simultaneous else index].append(recording)
    rows = [["file", "start", "end", "label", "confidence", "position"]]
    for units in takes.values():
        name = "+".join(dict.fromkeys(unit.source for unit in units))
        found: Sequence[Prediction]
        if is_simultaneous and len(units) == 1:
            feedback.warn(f"{name} has no simultaneous units, so it is labelled as by one board.")
            found = predict_alone(model, units[0], smoothed)
        else:
            found = predict_units(model, units, smoothed)
        if not found:
            feedback.warn(f"{name} has no unbroken stretch as long as a window, so no label.")
        for each in found:
            positions = "+".join(getattr(each, "positions", ()))
            file, label, where = map(escape_formula, (name, each.label, positions))
            times = f"{each.start:.2f}", f"{each.end:.2f}"
            rows.append([file, *times, label, f"{each.confidence:.2f}", where])
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
