"""`anywear flash`"""

import sys
from pathlib import Path

import click

from anywear.board.install.presets import Settings
from anywear.cli.options.board import port_option, wiring_options


@click.command()
@click.option(
    "--model", "model_path", type=click.Path(path_type=Path), help="Default: the built-in model."
)
@port_option
@wiring_options
@click.option("--source", is_flag=True, help="Install source files instead of precompiled ones.")
@click.option(
    "--replace-main/--keep-main",
    default=None,
    help="What to do with a main.py of your own. A replaced one is kept under another name.",
)
def command(
    model_path: Path | None,
    port: str | None,
    board: str | None,
    settings: Settings,
    source: bool,
    replace_main: bool | None,
) -> None:
    """Install or update the firmware and a model, and test them on the board."""
    from anywear.board import flash
    from anywear.model import load_model

    model = load_model(model_path)
    asks = replace_main is None and sys.stdin is not None and sys.stdin.isatty()
    done = flash(
        model,
        port,
        board=board,
        settings=settings,
        source=source,
        replace_main=_ask_about_main if asks else replace_main,
    )
    click.echo(f"Flashed {done.port}: MicroPython {done.facts.release}, {done.form}.")
    click.echo(f"The model has {len(model.labels)} labels, and passed its self-test on the board.")
    if done.chip:
        click.echo(f"The sensor is {done.chip}. `anywear stream` shows the labels.")


def _ask_about_main() -> bool:
    question = "The board has a main.py of your own. Set it aside, so that anywear runs at boot?"
    return click.confirm(question, err=True)
