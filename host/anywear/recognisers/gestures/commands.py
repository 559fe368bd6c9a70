"""What `anywear train --gestures` and `anywear evaluate --gestures` do and print."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from anywear.model import Model
from anywear.recognisers.gestures import training
from anywear.recognisers.gestures.evaluation import cross_validate
from anywear.recognisers.gestures.lessons import lessons_in
from anywear.recognisers.gestures.methods import method_named
from anywear.recognisers.gestures.tables import labels
from anywear.recordings.recording import Recording
from anywear.support import feedback

_CONFUSIONS_SHOWN = 5


def train(
    recordings: Sequence[Recording],
    output: Path,
    method: str | None = None,
    beside: Model | None = None,
    budget_bytes: int | None = None,
    validate: bool = True,
) -> None:
    model = training.train(recordings, method, beside, budget_bytes, validate)
    model.save(output)
    figures = model.validation["gestures"]
    partner = f", beside the activities {', '.join(beside.labels)}" if beside else ""
    click.echo(f"Wrote {output}: the gestures {', '.join(labels(model.tables))}{partner}.")
    click.echo(f"{figures['templates']} templates, by the method {figures['method']}.")
    click.echo(f"It takes {model.cost}.")
    if validate:
        click.echo("\n".join([_headline(figures), *_confusions(figures)]))


def evaluate(
    recordings: Sequence[Recording], method: str | None = None, as_json: bool = False
) -> None:
    chosen = method_named(method)
    lessons = lessons_in(recordings, feedback.warn)
    figures = {"task": "gestures", "method": chosen.name} | cross_validate(lessons, chosen)
    if as_json:
        click.echo(json.dumps(figures, ensure_ascii=False))
    else:
        click.echo("\n".join([_headline(figures), "", *_table(figures), *_confusions(figures)]))


def _headline(figures: dict[str, Any]) -> str:
    unseen = "people" if figures["held_out"] == "person" else "repetitions"
    return (
        f"On held-out {unseen} ({figures['folds']} folds), rotated at random and with sensor "
        f"errors: {100 * figures['accuracy']:.1f} % spotted once with the right label, "
        f"F1 {figures['f1']:.2f}."
    )


def _table(figures: dict[str, Any]) -> list[str]:
    width = max(map(len, ["Gesture", *figures["per_gesture"]]))
    lines = [f"{'Gesture':{width}}  Repetitions  Spotted once  Precision  Recall    F1"]
    for name, own in figures["per_gesture"].items():
        lines.append(
            f"{name:{width}}  {own['repetitions'] // figures['seeds']:11}  "
            f"{100 * own['accuracy']:10.1f} %  {own['precision']:9.2f}  {own['recall']:6.2f}  "
            f"{own['f1']:4.2f}"
        )
    return lines


def _confusions(figures: dict[str, Any]) -> list[str]:
    return [
        f"{truth} was taken for {given} in {count} of "
        f"{figures['per_gesture'][truth]['repetitions']} trials."
        for truth, given, count in figures["confusions"][:_CONFUSIONS_SHOWN]
    ]
