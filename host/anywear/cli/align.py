import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.placement import folder_argument, matches_in, max_delay_option
from anywear.cli.options.reading import read_all, reading_options
from anywear.support import feedback
from anywear.support.errors import AnywearError

if TYPE_CHECKING:
    import numpy as np

    from anywear.recordings import ReadOptions
    from anywear.research.placement import Mounting

_SEGMENTS = [
    f"{side}_{part}"
    for side in ("left", "right")
    for part in ("upper_arm", "forearm", "thigh", "lower_leg")
]
_FEW_WINDOWS = 5
_EXISTING = click.Path(exists=True, path_type=Path)


@click.command()
@folder_argument
@click.option("--segment", type=click.Choice(_SEGMENTS), help="By default it is located first.")
@click.option(
    "--method",
    type=click.Choice(["fit", "search"]),
    default="fit",
    show_default=True,
    help="A least-squares fit, or Wu's yaw and roll searches.",
)
@click.option(
    "--reference",
    type=_EXISTING,
    help="The wearing that the model was trained with: its folder of pairs, or its mounting file. "
    "Without it, the rotation leads to the segment's own axes.",
)
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Save the mounting here.")
@click.option(
    "--apply",
    "files",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    multiple=True,
    help="Turn this recording (repeat it for more). Needs --into.",
)
@click.option("--into", type=click.Path(file_okay=False, path_type=Path), help="Their new folder.")
@click.option("--store", is_flag=True, help="Store the rotation on the board.")
@click.option("--port", help="The board's port. It implies --store.")
@max_delay_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@reading_options
def command(
    folder: Path,
    segment: str | None,
    method: str,
    reference: Path | None,
    output: Path | None,
    files: tuple[Path, ...],
    into: Path | None,
    store: bool,
    port: str | None,
    max_delay: float | None,
    as_json: bool,
    reading: "ReadOptions",
) -> None:
    """Find how the sensor is turned on its segment, from a camera's view, and undo that.

    FOLDER holds pairs NAME.csv and NAME.skeleton.csv of one wearing. It may also be a mounting
    file that -o saved.
    """
    from anywear.research.placement import align, load_mounting

    def mounting_of(path: Path) -> "Mounting":
        if path.is_file():
            return load_mounting(path)
        return align(matches_in(path, reading, max_delay), segment, method)

    if bool(files) != bool(into):
        raise click.UsageError("--apply and --into go together.")
    targets = _targets(files, into) if into else {}
    mounting = mounting_of(folder)
    rotation = mounting.onto(mounting_of(reference)) if reference else mounting.matrix
    if output:
        mounting.save(output)
    if mounting.windows < _FEW_WINDOWS:
        feedback.warn("This rests on little motion. Twenty seconds give a steadier estimate.")
    if as_json:
        print(json.dumps(mounting.as_data() | {"rotation": rotation.round(6).tolist()}))
    else:
        _describe(mounting, rotation, "reference's" if reference else "segment's")
    _apply(rotation, targets, reading)
    if store or port:
        from anywear.board import store_mounting

        store_mounting(port, rotation)
        feedback.note("The board now turns its samples by this rotation.")


def _targets(files: tuple[Path, ...], into: Path) -> dict[Path, Path]:
    targets = {into / f"{file.stem}.csv": file for file in files}
    if len(targets) < len(files):
        raise AnywearError("Two of the files to turn have one name. Turn them into two folders.")
    for target in targets:
        if target.exists():
            raise AnywearError(f"{target} already exists. Choose another folder for --into.")
    return targets


def _describe(mounting: "Mounting", rotation: "np.ndarray", goal: str) -> None:
    from anywear.research.placement.mounting import degrees_of

    print(mounting.segment)
    print(f"A turn of {degrees_of(rotation):.0f}° takes the sensor's axes to the {goal}:")
    for row in rotation:
        print("".join(f"{value:9.4f}" for value in row))
    print(f"From {mounting.windows} windows, which differ by {mounting.spread_degrees:.0f}° RMS.")


def _apply(rotation: "np.ndarray", targets: dict[Path, Path], reading: "ReadOptions") -> None:
    from scipy.spatial.transform import Rotation

    from anywear.chain.field import rotated
    from anywear.recordings import write_native

    for target, file in targets.items():
        recording, *others = read_all([file], reading)
        if others:
            raise AnywearError(f"{file} holds several units. Choose one with --position.")
        write_native(rotated(recording, Rotation.from_matrix(rotation)), target)
        feedback.note(f"Wrote {target}.")
