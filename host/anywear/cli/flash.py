"""`anywear flash`"""

import sys
from pathlib import Path

import click

from anywear.board.install.presets import Settings
from anywear.cli.options.board import port_option, wiring_options
from anywear.support import feedback


@click.command()
@click.option(
    "--model", "model_path", type=click.Path(path_type=Path), help="Default: a built-in one."
)
@click.option("--accel-only", is_flag=True, help="Take the built-in model that needs no gyroscope.")
@click.option(
    "--ble",
    is_flag=False,
    flag_value="",
    metavar="[NAME]",
    help="Also send the results over Bluetooth LE, where anyone in range can listen.",
)
@click.option("--low-power", is_flag=True, help="Light-sleep between readings, where that is safe.")
@click.option("--diary/--no-diary", default=True, help="Keep a diary on the board. Default: on.")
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
    accel_only: bool,
    ble: str | None,
    low_power: bool,
    diary: bool,
    port: str | None,
    board: str | None,
    settings: Settings,
    source: bool,
    replace_main: bool | None,
) -> None:
    """Install or update the firmware and a model, and test them on the board."""
    from anywear.board import flash
    from anywear.diary import default_store
    from anywear.model import load_model

    can_ask = sys.stdin is not None and sys.stdin.isatty()
    done = flash(
        load_model(model_path, accel_only),
        port,
        board=board,
        settings=settings,
        source=source,
        replace_main=_ask_about_main if can_ask and replace_main is None else replace_main,
        ble=ble or ble is not None,
        low_power=low_power,
        diary=diary,
        ask_to_eject=_wait_for_key if can_ask else feedback.warn,
    )
    click.echo(f"Flashed {done.port}: MicroPython {done.facts.release}, {done.form}.")
    which = "model" if model_path else "built-in model"
    which += " for the accelerometer alone" * (done.model.axes == 3)
    click.echo(
        f"The {which} has {len(done.model.labels)} labels, and passed its self-test on the board. "
        f"{done.free_bytes // 1024} KB of flash are left."
    )
    if done.settings.ble:
        click.echo(f"Bluetooth is on, as {done.settings.ble}. Anyone in range can listen.")
    if done.settings.sleep:
        click.echo(
            "It light-sleeps between readings"
            + ("." if done.settings.sleep == "always" else ", when it is off USB.")
        )
    if done.chip:
        click.echo(f"The sensor is {done.chip}. `anywear stream` shows the labels.")
    click.echo(done.diary)
    done.diary.keep_start(default_store())


def _wait_for_key(request: str) -> None:
    click.pause(f"{request} Then press any key.", err=True)


def _ask_about_main() -> bool:
    question = "The board has a main.py of your own. Set it aside, so that anywear runs at boot?"
    return click.confirm(question, err=True)
