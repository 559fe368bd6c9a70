"""`anywear calibrate`"""

import click

from anywear.board.calibrate.calibration import SENSORS
from anywear.board.install.presets import Settings
from anywear.cli.options.board import port_option, wiring_options
from anywear.support import feedback
from anywear.support.errors import AnywearError


@click.command()
@click.option(
    "--only",
    multiple=True,
    type=click.Choice(SENSORS),
    help="Calibrate this sensor, and keep what is stored for the others.",
)
@click.option("--clear", is_flag=True, help="Remove the calibration and mounting from the board.")
@port_option
@wiring_options
def command(
    only: tuple[str, ...], clear: bool, port: str | None, board: str | None, settings: Settings
) -> None:
    """Measure the sensor's errors, and keep them on the board."""
    from anywear.board.calibrate.calibration import store_sensor
    from anywear.board.calibrate.steps import STEPS, Unfinished
    from anywear.board.install.deploy import prepare
    from anywear.board.link.repl import Repl
    from anywear.board.record.samples import SampleStream
    from anywear_device import paths

    with Repl(port) as repl:
        if clear:
            repl.call("remove", paths.CALIBRATION)
            click.echo("The board's calibration is removed.")
            return
        installer = prepare(repl, board, settings)
        stream = SampleStream(repl, raw=True)
        has_gyro = stream.take(0.5).values()[:, 3:6].any()
        has_mag = stream.status.get("mag", "off") != "off"
        if "mag" in only and not has_mag:
            raise AnywearError("No magnetometer answers. The default models need none.")
        if "gyro" in only and not has_gyro:
            raise AnywearError("The sensor has no gyroscope.")
        has = {"gyro": has_gyro, "accel": True, "mag": has_mag}
        wanted = [name for name in SENSORS if name in only or (not only and has[name])]
        found = {}
        try:
            for name in wanted:
                try:
                    found[name], words = STEPS[name](stream)
                except Unfinished as reason:
                    feedback.warn(str(reason))
                else:
                    click.echo(words)
        except KeyboardInterrupt:
            feedback.note("Stopped.")
        if found:
            repl.interrupt()
            store_sensor(installer, stream.status.get("chip", ""), found)
            click.echo("Stored on the board, where `anywear flash` leaves it.")
    if missing := [name for name in wanted if name not in found]:
        again = "anywear calibrate " + " ".join(f"--only {name}" for name in missing)
        if only or not found:
            raise AnywearError(f"The calibration is incomplete. Try again with `{again}`.")
        feedback.note(f"For the rest, run `{again}`.")
