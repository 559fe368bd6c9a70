"""`anywear evaluate`"""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import read_all, reading_options
from anywear.cli.options.training import Choices, training_options
from anywear.support import feedback
from anywear.support.files import check_writable, write_atomically

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions


@click.command()
@click.argument("data", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print every figure as one JSON object.")
@click.option("--report", type=click.Path(path_type=Path), help="Write an HTML page with plots.")
@click.option(
    "--folds",
    type=click.IntRange(2, 1000),
    metavar="P",
    help="Hold out P groups of people in turn. Default: each person.",
)
@click.option(
    "--seeds", type=click.IntRange(1, 20), default=3, metavar="N", help="Field protocol draws."
)
@click.option("--model", metavar="MODEL", help="Score this model, or `built-in`; train nothing.")
@training_options
@reading_options
def command(
    data: tuple[Path, ...],
    as_json: bool,
    report: Path | None,
    folds: int | None,
    seeds: int,
    model: str | None,
    choices: Choices,
    reading: "ReadOptions",
) -> None:
    """Cross-validate, as recorded and under the field protocol."""
    if choices.units and (report or model):
        raise click.UsageError("--units takes neither --report nor --model.")
    if report:
        if report.suffix.lower() not in (".html", ".htm"):  # and so it overwrites no recording
            raise click.UsageError("--report takes a name that ends in .html.")
        check_writable(report)
    recordings = read_all(data, reading)
    task = "activities" if model else choices.task(recordings)
    if report and task != "activities":
        raise click.UsageError(f"--report does not apply to {task}.")
    if task == "gestures":
        from anywear.recognisers.gestures import commands as gestures

        gestures.evaluate(recordings, choices.method, as_json)
        return
    if task == "signs":
        from anywear.recognisers.signs import commands as signs

        settings = choices.classifier, choices.sensors, choices.features, folds, as_json
        signs.evaluate(recordings, *settings)
        return
    if choices.units:
        from anywear.recognisers.units import commands as units

        units.evaluate(recordings, choices.units, choices.recipe(), folds, seeds, as_json)
        return

    from anywear.evaluation import evaluate, evaluate_model, text
    from anywear.evaluation.validation import SLIDES_CM
    from anywear.model import load_model

    slides_cm = SLIDES_CM if report else ()
    if model:
        given = load_model(None if model == "built-in" else model)
        figures = evaluate_model(given, recordings, seeds, slides_cm)
    else:
        figures = evaluate(recordings, choices.recipe(), folds, seeds, slides_cm)
    for note in figures["notes"]:
        feedback.note(note)
    click.echo(json.dumps(figures, ensure_ascii=False) if as_json else text.full(figures))
    if report:
        from anywear.evaluation.report import page

        write_atomically(report, page(figures, ", ".join(path.resolve().name for path in data)))
        feedback.note(f"Wrote {report}.")
