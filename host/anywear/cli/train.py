"""`anywear train`"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import read_all, reading_options
from anywear.cli.options.training import training_options
from anywear.support import feedback

if TYPE_CHECKING:
    from anywear.recognisers.recipe import Recipe
    from anywear.recordings import ReadOptions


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
    recipe: "Recipe",
    beside: str | None,
    validate: bool,
    reading: "ReadOptions",
) -> None:
    """Train a model, measure how often it is right, and write it to one file."""
    from anywear.evaluation import text
    from anywear.model import load_model
    from anywear.model.file import check_replaceable
    from anywear.model.training import make_model
    from anywear.recognisers import suited_to

    check_replaceable(output)
    partner = load_model(None if beside == "built-in" else beside) if beside else None
    recordings = read_all(data, reading)
    feedback.note(f"Training on {sum(r.duration for r in recordings) / 60:.1f} minutes of signal.")
    trained = make_model(recordings, suited_to(recordings, recipe), validate, partner)
    trained.model.save(output)
    for note in trained.notes:
        feedback.note(note)
    click.echo(f"Wrote {output}: {', '.join(trained.model.labels)}.")
    click.echo("\n".join([*trained.description, f"It takes {trained.model.cost}."]))
    if validate:
        click.echo(text.brief(trained.figures))
