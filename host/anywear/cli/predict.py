"""`anywear predict`"""

import csv
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import read_all, reading_options
from anywear.support import feedback

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path())
@click.option(
    "--model", "model_path", type=click.Path(path_type=Path), help="Default: the built-in model."
)
@click.option("--smooth/--no-smooth", default=True, help="The board smooths its labels.")
@reading_options
def command(
    files: tuple[str, ...], model_path: Path | None, smooth: bool, reading: "ReadOptions"
) -> None:
    """Print, as CSV, the results that a board would give for recordings."""
    from anywear.model import load_model
    from anywear.model.prediction import predict
    from anywear.support.text import escape_formula

    model = load_model(model_path)
    if model.has_units:
        from anywear.recognisers.units import commands as units

        units.predict(model, read_all(files, reading), smooth)
        return
    table = csv.writer(sys.stdout, lineterminator="\n")
    header = [("file", "start", "end", "label", "confidence")]  # held back until all is well
    for file in files:
        recordings = read_all([file], reading)
        for recording in recordings:
            name = file if len(recordings) == 1 else recording.source
            found = predict(model, recording, smooth)
            if not found and "activity" in model.recognisers:
                feedback.warn(f"{name} has no unbroken stretch as long as a window, so no label.")
            table.writerows(header)
            header = []
            for each in found:
                times = f"{each.start:.2f}", f"{each.end:.2f}"
                label, confidence = escape_formula(each.label), f"{each.confidence:.2f}"
                table.writerow([escape_formula(name), *times, label, confidence])
