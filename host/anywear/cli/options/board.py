"""The options of every command that talks to a board."""

import functools
from collections.abc import Callable
from typing import Any

import click

from anywear.board.install.presets import CHIPS, PRESETS, Settings

port_option = click.option(
    "--port",
    metavar="PORT",
    help="A device such as /dev/ttyACM0 or COM3, or a pyserial URL. Default: the one board found.",
)

_WIRING_OPTIONS = (
    click.option("--board", type=click.Choice(list(PRESETS)), help="Use this board's pins."),
    click.option("--sda", default="", metavar="PIN", help="The sensor's data pin."),
    click.option("--scl", default="", metavar="PIN", help="The sensor's clock pin."),
    click.option("--i2c", default="", metavar="BUS", help="The bus's number, or 'soft'."),
    click.option("--power-pins", default="", metavar="PINS", help="Pins to drive high, as 22,32."),
    click.option(
        "--chip",
        type=click.Choice([*CHIPS, "auto"]),
        help="Use this driver, whatever the chip's ID says; 'auto' goes back to probing.",
    ),
    click.option("--emg-pins", default="", metavar="PINS", help="ADC pins for EMG, as 26,27,28."),
)


def wiring_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The command receives `board`, a preset's name, and `settings`. The board remembers both."""

    @functools.wraps(command)
    def with_wiring(
        *,
        sda: str,
        scl: str,
        i2c: str,
        power_pins: str,
        chip: str | None,
        emg_pins: str,
        **rest: Any,
    ) -> Any:
        power, emg = (" ".join(pins.replace(",", " ").split()) for pins in (power_pins, emg_pins))
        return command(settings=Settings(i2c, sda, scl, power, chip or "", emg), **rest)

    for option in reversed(_WIRING_OPTIONS):
        with_wiring = option(with_wiring)
    return with_wiring
