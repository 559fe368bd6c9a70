"""`python -m anywear_tools.cortex_m build` builds the bench board; `serve` starts one."""

import contextlib

import click

from anywear.support.errors import AnywearError
from anywear_tools.cortex_m.board import DEFAULT_HEAP_KB, CortexM
from anywear_tools.cortex_m.build import CPUS, firmware


@click.group()
def main() -> None:
    """MicroPython on an emulated Cortex-M."""


@main.command()
def build() -> None:
    """Build the firmware of each processor, unless it is cached, and print where it is."""
    for cpu in CPUS:
        click.echo(firmware(cpu))


@main.command()
@click.option("--cpu", type=click.Choice(CPUS), default="m0", show_default=True)
@click.option("--heap-kb", type=float, default=DEFAULT_HEAP_KB, show_default=True)
def serve(cpu: str, heap_kb: float) -> None:
    """Start a blank board, print its port for mpremote, and serve until Ctrl-C."""
    with CortexM(cpu, heap_kb) as board, contextlib.suppress(KeyboardInterrupt):
        click.echo(board.port)
        board.wait()


if __name__ == "__main__":
    try:
        main()
    except AnywearError as error:
        raise SystemExit(f"Error: {error}") from None
