"""`python -m anywear_tools.cortex_m build` builds the bench board; `serve` starts one."""

import contextlib

import click

from anywear.support.errors import AnywearError
from anywear_tools.cortex_m.board import DEFAULT_HEAP_KB, CortexM
from anywear_tools.cortex_m.build import ESP_CPUS, TOOLS, firmware, missing_tools


@click.group()
def main() -> None:
    """MicroPython on an emulated 32-bit processor."""


@main.command()
def build() -> None:
    """Build the firmware of each processor, unless it is cached, and print where it is."""
    for cpu in TOOLS:
        if cpu in ESP_CPUS and (missing := missing_tools(cpu)):
            click.echo(f"{cpu} is left out, for lack of {', '.join(missing)}.", err=True)
        else:
            click.echo(firmware(cpu))


@main.command()
@click.option("--cpu", type=click.Choice([*TOOLS]), default="m0", show_default=True)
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
