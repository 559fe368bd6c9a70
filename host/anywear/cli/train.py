"""`anywear train`"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import read_all, reading_options
from anywear.cli.options.training import Choices, training_options
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.files import check_writable

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions
    from anywear.recordings.recording import Recording


@click.command()
@click.argument("data", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="Model file.")
@training_options
@click.option(
    "--beside",
    metavar="MODEL",
    help="With --gestures: an activity model to run beside them, or `built-in`.",
)
@click.option("--validate/--no-validate", default=True, help="Validation takes most of the time.")
@reading_options
def command(
    data: tuple[Path, ...],
    output: Path,
    choices: Choices,
    beside: str | None,
    validate: bool,
    reading: "ReadOptions",
) -> None:
    """Train and validate a model, and write it to one file."""
    from anywear.model import load_model
    from anywear.model.file import holds_other_data

    if beside and not choices.gestures:
        raise click.UsageError("--beside needs --gestures.")
    check_writable(output)
    if holds_other_data(output):
        raise AnywearError(f"{output} exists, and is no model. Choose another name for -o.")
    partner = load_model(None if beside == "built-in" else beside) if beside else None
    recordings = read_all(data, reading)
    task = choices.task(recordings)
    if task == "gestures":
        from anywear.recognisers.gestures import commands as gestures

        gestures.train(recordings, output, choices.method, partner, choices.budget, validate)
    elif task == "signs":
        from anywear.recognisers.signs import commands as signs

        settings = choices.classifier, choices.sensors, choices.features, choices.budget
        signs.train(recordings, output, *settings, validate)
    elif choices.units:
        from anywear.recognisers.units import commands as units

        units.train(recordings, output, choices.units, choices.recipe(), validate)
    else:
        _train_activities(recordings, output, choices, validate)


def _train_activities(
    recordings: "list[Recording]", output: Path, choices: Choices, validate: bool
) -> None:
    from anywear.evaluation import text
    from anywear.training import train

    feedback.note(f"Training on {sum(r.duration for r in recordings) / 60:.1f} minutes of signal.")
    model = train(recordings, choices.recipe(), validate)
    model.save(output)
    for note in model.validation["notes"]:
        feedback.note(note)
    made = model.validation["model"]
    click.echo(f"Wrote {output}: {', '.join(model.labels)}.")
    click.echo(
        f"{made['window_seconds']:g} s windows on {model.axes} axes, {made['method']}, "
        f"{made['feature_count']} features, {made['classifier']}. The export agrees with "
        f"scikit-learn on {text.percent(made['agreement_with_scikit_learn'])} of windows."
    )
    if made["mirrored"]:
        click.echo("It has also learned each activity's mirror image, for the body's other side.")
    click.echo(f"It takes {model.cost}.")
    if validate:
        click.echo(text.brief(model.validation))
