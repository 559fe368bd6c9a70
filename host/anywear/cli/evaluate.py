"""`anywear evaluate`"""

import json
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import read_all, reading_options
from anywear.cli.options.training import training_options
from anywear.support import feedback
from anywear.support.files import check_writable, write_atomically

if TYPE_CHECKING:
    from anywear.recognisers.recipe import Recipe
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
    "--seeds",
    type=click.IntRange(1, 20),
    metavar="N",
    help="How often to test with the sensor turned at random. Default: 3.",
)
@click.option("--model", metavar="MODEL", help="Score this model, or `built-in`; train nothing.")
@training_options
@reading_options
def command(
    data: tuple[Path, ...],
    as_json: bool,
    report: Path | None,
    folds: int | None,
    seeds: int | None,
    model: str | None,
    recipe: "Recipe",
    reading: "ReadOptions",
) -> None:
    """Measure how often a model is right on people or recordings that it did not learn from."""
    from anywear.evaluation import text
    from anywear.evaluation.validation import SEEDS, SLIDES_CM
    from anywear.model import load_model
    from anywear.model.training import evaluate, evaluate_model
    from anywear.recognisers import refuse_unused, suited_to

    if report:
        if report.suffix.lower() not in (".html", ".htm"):  # and so it overwrites no recording
            raise click.UsageError("--report takes a name that ends in .html.")
        check_writable(report)
    named = {name for name, value in (("folds", folds), ("seeds", seeds)) if value}
    recipe = replace(recipe, given=recipe.given | named)
    draws = seeds or SEEDS, SLIDES_CM if report else ()
    if model:
        refuse_unused(recipe, frozenset({"seeds"}), "a model that is already trained")
        given = load_model(None if model == "built-in" else model)
        figures = evaluate_model(given, read_all(data, reading), *draws)
    else:
        recordings = read_all(data, reading)
        figures = evaluate(recordings, suited_to(recordings, recipe), folds, *draws)
    for note in figures["notes"]:
        feedback.note(note)
    click.echo(json.dumps(figures, ensure_ascii=False) if as_json else text.full(figures))
    if report:
        from anywear.evaluation.report import page

        write_atomically(report, page(figures, ", ".join(path.resolve().name for path in data)))
        feedback.note(f"Wrote {report}.")
