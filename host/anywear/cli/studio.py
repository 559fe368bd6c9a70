"""`anywear studio`"""

import signal
import webbrowser
from contextlib import suppress
from pathlib import Path
from threading import Thread

import click

from anywear.cli.options.board import port_option


@click.command()
@click.argument("data", default="data", type=click.Path(path_type=Path))
@port_option
@click.option("--browser/--no-browser", default=True, help="Whether to open the page.")
@click.option(
    "--http-port",
    type=click.IntRange(0, 65_535),
    default=0,
    help="The page's. Default: a free one.",
)
def command(data: Path, port: str | None, browser: bool, http_port: int) -> None:
    """Record, mark, train and try a model in your browser. DATA is a data folder (./data)."""
    from anywear.studio.server import serve

    def ready(address: str) -> None:
        click.echo(address)
        click.echo(
            f"The studio works in {data}, for this computer only. Ctrl-C stops it.", err=True
        )
        if browser:  # a browser in the terminal would not return
            Thread(target=webbrowser.open, args=[address], daemon=True).start()

    if port and port.isdecimal() and int(port) < 1 << 16:  # no board is named by a bare number
        http_port, port = int(port), None
    for stop in (signal.SIGINT, signal.SIGTERM):  # a shell's `&` starts us with SIGINT ignored
        signal.signal(stop, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        serve(data, port, http_port, ready)
