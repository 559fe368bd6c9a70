"""`anywear board`"""

import math
import re
import signal
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from anywear.board.install.presets import CHIPS, PRESETS
from anywear.cli.options.reading import read_all, reading_options
from anywear.support import feedback
from anywear.support.errors import AnywearError

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions

_SECONDS = r"(\d{1,9}(?:\.\d+)?)"
_FAULT = re.compile(rf"([a-z0-9-]+)@{_SECONDS}(?:\+{_SECONDS})?")


def _faults(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> Any:
    matches = [_FAULT.fullmatch(text) for text in given]
    if not all(matches):
        raise click.BadParameter("write KIND@START or KIND@START+SECONDS, as in unplug@20+3.")
    return [(match[1], float(match[3] or 0), float(match[2])) for match in matches if match]


def _finite(_context: click.Context, _option: click.Parameter, given: float) -> float:
    if not math.isfinite(given):
        raise click.BadParameter("give a number.")
    return given


@click.command()
@click.option(
    "--replay",
    required=True,
    type=click.Path(path_type=Path),
    help="The recording that moves the sensor, in a loop. A folder's are played in turn.",
)
@click.option("--chip", type=click.Choice(CHIPS), help="Default: the board's own, or lsm6dsox.")
@click.option(
    "--board", type=click.Choice(list(PRESETS)), help="Have this board's pins, flash and limits."
)
@click.option(
    "--speed",
    type=click.FloatRange(0.01, 10_000),
    default=1.0,
    callback=_finite,
    help="Times real time, while the port is open.",
)
@click.option(
    "--clock-error",
    type=click.FloatRange(-50, 50),
    default=0.0,
    callback=_finite,
    metavar="PERCENT",
    help="How fast the chip's clock runs.",
)
@click.option(
    "--fault",
    "faults",
    multiple=True,
    callback=_faults,
    metavar="KIND@START+SECONDS",
    help="Make something go wrong, as in unplug@20+3. See docs/virtual-board.md.",
)
@click.option("--heap-kb", type=click.IntRange(32, 16_384), default=190, show_default=True)
@click.option("--flash-kb", type=click.IntRange(64, 65_536), help="Default: the board's, or 1408.")
@click.option(
    "--flash-image",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Keep the board's files in this file, from one run to the next.",
)
@click.option("--tcp-port", type=click.IntRange(0, 65_535), default=0, help="Default: a free one.")
@reading_options
def command(
    replay: Path,
    chip: str | None,
    board: str | None,
    clock_error: float,
    faults: list[tuple[str, float, float]],
    reading: "ReadOptions",
    **options: Any,
) -> None:
    """Start a blank virtual board, print its port, and serve until Ctrl-C."""
    from anywear.board.virtual import WIRINGS, VirtualBoard, in_turn

    chip = chip or WIRINGS[board or "any"].chip
    recording = in_turn(read_all([replay], reading))
    for stop in (signal.SIGINT, signal.SIGTERM):  # a shell's `&` starts us with SIGINT ignored
        signal.signal(stop, signal.default_int_handler)
    virtual = VirtualBoard(
        recording, chip, board=board or "any", clock_error=clock_error / 100, **options
    )
    with suppress(KeyboardInterrupt), virtual:
        for fault in faults:
            virtual.inject(*fault)
        print(virtual.port, flush=True)
        feedback.note(
            f"A virtual {chip} replays {recording.duration:.0f} s in a loop. Ctrl-C stops."
        )
        virtual.wait()
        raise AnywearError(
            "The virtual board's interpreter does not start. Try a larger --heap-kb."
        )
