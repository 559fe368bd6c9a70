"""`anywear stream`"""

import sys
from contextlib import ExitStack, closing, suppress
from itertools import islice
from pathlib import Path

import click


@click.command()
@click.option(
    "--port",
    "ports",
    multiple=True,
    metavar="PORT",
    help="A device or a pyserial URL. Repeat it to fuse several boards' decisions.",
)
@click.option(
    "--ble",
    "names",
    multiple=True,
    is_flag=False,
    flag_value="",
    metavar="[NAME]",
    help="Listen over Bluetooth LE, to this board or the one in range. Repeat it to fuse several.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
@click.option("--count", type=click.IntRange(0, sys.maxsize), help="Stop after so many results.")
@click.option(
    "--log",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also add the results to this file: CSV if it ends in .csv, otherwise JSON lines.",
)
@click.option("--restart", is_flag=True, help="Reset the board first, so that times start at 0.")
@click.option(
    "--wait",
    type=click.IntRange(0),
    default=60,
    show_default=True,
    metavar="SECONDS",
    help="How long to wait for a board that has gone away.",
)
def command(
    ports: tuple[str, ...],
    names: tuple[str, ...],
    as_json: bool,
    count: int | None,
    log: Path | None,
    restart: bool,
    wait: int,
) -> None:
    """Show the board's labels and events as they arrive."""
    from anywear.board import fused_results, results
    from anywear.board.link.radio import SCHEME
    from anywear.cli.views import results as display

    ports += tuple(SCHEME + name for name in names)
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        outputs = [stack.enter_context(display.logging_to(log))] if log else []
        if as_json:
            outputs.append(display.print_json)
        elif sys.stdout.isatty():
            outputs.append(stack.enter_context(display.live_view()))
        else:
            outputs.append(display.print_plain)
        if len(ports) > 1:
            source = fused_results(ports, restart=restart, wait_seconds=wait)
        else:
            source = results(ports[0] if ports else None, restart=restart, wait_seconds=wait)
        for result in islice(stack.enter_context(closing(source)), count):
            for output in outputs:
                output(result)
