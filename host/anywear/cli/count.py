"""`anywear count`"""

import csv
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import read_all, reading_options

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
    from anywear.model.following import count
    from anywear.support.text import escape_formula

    model = load_model(model_path)
    table = csv.writer(sys.stdout, lineterminator="\n")
    # The header is held back until all is well.
    rows: list[tuple[object, ...]] = [("file", "steps", "repetitions")]
    for file in files:
        recordings = read_all([file], reading)
        for recording in recordings:
            name = file if len(recordings) == 1 else recording.source
            table.writerows([*rows, (escape_formula(name), *count(model, recording))])
            rows = []
