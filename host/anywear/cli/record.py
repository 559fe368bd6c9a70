"""`anywear record`"""

import math
import signal
from pathlib import Path

import click

from anywear.board.install.presets import Settings
from anywear.cli.options.board import port_option, wiring_options
from anywear.support import feedback

_DAY_SECONDS = 86_400


@click.command()
@click.argument("data", type=click.Path(path_type=Path))
@click.option("--person", metavar="NAME", help="Who wears the board.")
@click.option("--label", "labels", multiple=True, help="What they do. Repeat it for several.")
@click.option("--position", default="", metavar="NAME", help="Where on the body, as left_wrist.")
@click.option(
    "--seconds",
    "--duration",
    type=click.FloatRange(1, _DAY_SECONDS),
    help="For each label (default 60), or each repetition of a gesture (default 4).",
)
@click.option(
    "--countdown",
    type=click.IntRange(0, _DAY_SECONDS),
    help="Seconds to get ready (default 3, or 30 if untethered).",
)
@click.option("--gestures", is_flag=True, help="Prompt for repetitions, and trim each.")
@click.option("--repetitions", type=click.IntRange(1, 1000), default=5, show_default=True)
@click.option("--emg", is_flag=True, help="Also record EMG, from the pins of --emg-pins.")
@click.option(
    "--emg-rate", type=click.IntRange(25, 1000), default=200, show_default=True, metavar="HZ"
)
@click.option("--untethered", is_flag=True, help="Record to the board's flash, without a cable.")
@click.option("--collect", is_flag=True, help="Fetch the untethered recordings.")
@port_option
@wiring_options
def command(
    data: Path,
    person: str | None,
    labels: tuple[str, ...],
    position: str,
    seconds: float | None,
    countdown: int | None,
    gestures: bool,
    repetitions: int,
    emg: bool,
    emg_rate: int,
    untethered: bool,
    collect: bool,
    port: str | None,
    board: str | None,
    settings: Settings,
) -> None:
    """Record from the board into DATA/PERSON/LABEL.csv. No recording is ever overwritten."""
    if gestures + untethered + collect > 1:
        raise click.UsageError("Choose one of --gestures, --untethered and --collect.")
    if not collect and (person is None or not labels):
        raise click.UsageError("Say who is recorded and what they do, with --person and --label.")
    if untethered and len(labels) > 1:
        raise click.UsageError("An untethered recording has one --label.")
    if emg and untethered:
        raise click.UsageError("EMG is recorded only through the cable; leave out --untethered.")
    if seconds and math.isnan(seconds):
        raise click.UsageError("--seconds takes a number.")

    from anywear.board.install.deploy import prepare
    from anywear.board.link.repl import Repl
    from anywear.board.record import guided
    from anywear.board.record import untethered as on_flash
    from anywear.board.record.data_folder import Subject, require_writable
    from anywear.board.record.samples import SampleStream
    from anywear_device.identify import WITHOUT_GYROSCOPE

    subjects = [Subject(person or "", label.strip(), position) for label in labels if not collect]
    require_writable(data)
    seconds = seconds or (4 if gestures else 60)
    countdown = (30 if untethered else 3) if countdown is None else countdown
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):  # each keeps what has arrived, as Ctrl-C does
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    with Repl(port) as repl:
        if collect:
            on_flash.collect(repl, data, click.echo)
            return
        installer = prepare(repl, board, settings)
        if untethered:
            on_flash.arm(repl, installer, subjects[0], round(seconds), countdown)
            click.echo(
                f"The board records for {seconds:g} s, starting {countdown} s from now, or from "
                "when it next gets power. Then plug it in, and run `anywear record DATA --collect`."
            )
            return
        is_calibrated = "mag" in installer.calibration
        pins = (installer.stored_settings() or settings).emg.split() if emg else []
        if emg and not pins:
            raise click.UsageError("--emg needs the ADC pins, as in --emg-pins 26,27,28.")
        stream = SampleStream(repl, emg_pins=pins, emg_rate=emg_rate)
        if any(next(iter(stream)).values[6:]) and not is_calibrated:
            feedback.note("The magnetometer is recorded uncalibrated; see `anywear calibrate`.")
        if gestures and (chip := stream.status.get("chip")) in WITHOUT_GYROSCOPE:
            feedback.warn(
                f"The {chip} has no gyroscope, which `train --gestures` needs. Without "
                "--gestures, a movement that you keep repeating is learned as an activity."
            )
        try:
            for subject in subjects:
                if gestures:
                    guided.record_gesture(
                        stream, data, subject, seconds, countdown, repetitions, click.echo
                    )
                else:
                    guided.record_activity(stream, data, subject, seconds, countdown, click.echo)
        except KeyboardInterrupt:
            feedback.note("Stopped.")
