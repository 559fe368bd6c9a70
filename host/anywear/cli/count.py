"""`anywear count`"""

import csv
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import each_usable, read_all, read_long, reading_options

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path())
@click.option(
    "--model", "model_path", type=click.Path(path_type=Path), help="Default: the built-in model."
)
@reading_options
def command(files: tuple[str, ...], model_path: Path | None, reading: "ReadOptions") -> None:
    """Print, as CSV, the steps and repetitions that a board would count in recordings."""
    from anywear.model import load_model
    from anywear.model.following import Follower, Totals, count
    from anywear.support.text import escape_formula

    model = load_model(model_path)

    def totals_in(file: str, reading: "ReadOptions") -> list[tuple[str, Totals]]:
        if pieces := read_long(file, reading):
            follower = Follower(model)
            for piece in pieces:
                follower.push(piece)
            return [(file, follower.totals())]
        recordings = read_all([file], reading)
        return [(r.source if recordings[1:] else file, count(model, r)) for r in recordings]

    table = csv.writer(sys.stdout, lineterminator="\n")
    # The header is held back until all is well.
    rows: list[tuple[object, ...]] = [("file", "steps", "repetitions")]
    for found in each_usable(files, reading, totals_in):
        table.writerows([*rows, *((escape_formula(name), *totals) for name, totals in found)])
        rows = []
