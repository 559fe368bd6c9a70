"""`anywear predict`"""

import csv
import sys
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import each_usable, read_all, read_long, reading_options
from anywear.support import feedback

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path())
@click.option(
    "--model", "model_path", type=click.Path(path_type=Path), help="Default: the built-in model."
)
@click.option("--smooth/--no-smooth", default=True, help="The board smooths its labels.")
@click.option("--details", is_flag=True, help="Add where the board is worn, and the posture.")
@click.option("--accel-only", is_flag=True, help="Use the built-in model that needs no gyroscope.")
@reading_options
def command(
    files: tuple[str, ...],
    model_path: Path | None,
    smooth: bool,
    details: bool,
    accel_only: bool,
    reading: "ReadOptions",
) -> None:
    """Print, as CSV, the results that a board would give for recordings."""
    from anywear.model import load_model
    from anywear.model.following import Follower
    from anywear.model.prediction import predict_takes
    from anywear.support.text import escape_formula

    model = load_model(model_path, accel_only)
    can_follow = smooth and [part.module for part in model.parts] == ["activity"]

    def results_in(group: tuple[str, ...], reading: "ReadOptions") -> list[tuple[str, list]]:
        if can_follow and (pieces := read_long(group[0], reading)):
            follower = Follower(model)
            return [(group[0], [each for piece in pieces for each in follower.push(piece)])]
        recordings = read_all(group, reading)
        is_alone = len(recordings) == 1 and not model.has_units
        return [
            (group[0] if is_alone else "+".join(dict.fromkeys(u.source for u in take)), found)
            for take, found in predict_takes(model, recordings, smooth)
        ]

    shown = [True] * 5 + [details, details, model.has_units]
    table = csv.writer(sys.stdout, lineterminator="\n")
    # The header is held back until all is well.
    rows = [("file", "start", "end", "label", "confidence", "worn_at", "posture", "position")]
    groups = [files] if model.has_units else [(file,) for file in files]
    for results in each_usable(groups, reading, results_in):
        for name, found in results:
            if not found and "activity" in model.recognisers:
                feedback.warn(f"{name} has no unbroken stretch as long as a window, so no label.")
            for each in found:
                file, label, where = map(
                    escape_formula, (name, each.label, "+".join(each.positions))
                )
                times = f"{each.start:.2f}", f"{each.end:.2f}"
                wearing = each.worn_at, each.posture
                rows.append((file, *times, label, f"{each.confidence:.2f}", *wearing, where))
            table.writerows(compress(row, shown) for row in rows)
            rows = []
