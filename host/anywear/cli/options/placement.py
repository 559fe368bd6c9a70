"""What `locate` and `align` share."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import report_notes

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions
    from anywear.research.placement.matching import Match

folder_argument = click.argument("folder", type=click.Path(path_type=Path))
max_delay_option = click.option(
    "--max-delay",
    type=click.FloatRange(0, 1e6),
    metavar="SECONDS",
    help="The two clocks agree this closely. By default they may differ by any amount.",
)


def matches_in(folder: Path, reading: "ReadOptions", max_delay: float | None) -> "list[Match]":
    from anywear.research.placement import match_pairs, read_pairs

    pairs = read_pairs(folder, reading)
    report_notes(pair.recording for pair in pairs)
    return match_pairs(pairs, max_delay)
