import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.placement import folder_argument, matches_in, max_delay_option
from anywear.cli.options.reading import reading_options
from anywear.support import feedback

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions


@click.command()
@folder_argument
@click.option(
    "--method",
    type=click.Choice(["evidence", "cascade"]),
    default="evidence",
    show_default=True,
    help="Accumulate evidence, or reject segments window by window as Wu does.",
)
@max_delay_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@reading_options
def command(
    folder: Path, method: str, max_delay: float | None, as_json: bool, reading: "ReadOptions"
) -> None:
    """Find the body segment that carries the sensor, from a camera's view.

    FOLDER holds pairs NAME.csv and NAME.skeleton.csv of one wearing. The first line printed is
    the segment, or `undecided`.
    """
    from anywear.research.placement import cascade, locate
    from anywear.research.placement.skeleton import SEGMENTS

    matches = matches_in(folder, reading, max_delay)
    found = cascade(matches) if method == "cascade" else locate(matches)
    delays = []
    if found.segment:
        index = SEGMENTS.index(found.segment)
        delays = [round(each.delay(found.is_mirrored, index), 2) + 0.0 for each in matches]
    if found.unseen:
        feedback.warn(f"Out of the camera's sight for most of the time: {', '.join(found.unseen)}.")
    if found.is_mirrored:
        feedback.warn("The skeleton is a mirror image. Check that its `left` is the wearer's left.")
    if as_json:
        print(json.dumps(asdict(found) | {"method": method, "delays": delays}, indent=2))
        return
    print(found.segment or "undecided")
    if found.segment:
        span = " to ".join(f"{delay:+.2f}" for delay in sorted({min(delays), max(delays)}))
        print(f"From {found.moving_seconds:.1f} s of motion. The skeleton's delay: {span} s.")
        print("Evidence:" if method == "evidence" else "Windows survived:")
        for segment, score in found.scores.items():
            print(f"  {segment:<16}{score:8.1f}")
    else:
        is_open = len(found.candidates) == len(SEGMENTS)
        between = "" if is_open else f" between {' and '.join(found.candidates)}"
        print(f"The motion seen cannot decide{between}. {found.doubt}")
