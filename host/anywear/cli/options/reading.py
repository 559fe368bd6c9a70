"""The options and messages of every command that reads recordings."""

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.skipping import each_usable

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions
    from anywear.recordings.recording import Recording

_MAX_NOTES = 12


def _names(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> Any:
    return tuple(name.strip() for text in given for name in text.split(","))


def _sign(_context: click.Context, _option: click.Parameter, given: str | None) -> int | None:
    return {"normal": 1, "negated": -1}.get(given or "")


def _numbers(_context: click.Context, _option: click.Parameter, given: str | None) -> Any:
    try:
        numbers = tuple(map(float, given.split(","))) if given else ()
    except ValueError:
        numbers = (math.nan,)
    if len(numbers) not in (0, 1, 3) or not all(map(math.isfinite, numbers)):
        raise click.BadParameter("give one number, or one for each axis, as in 512,509,520.")
    return numbers


# By the ReadOptions field that each fills.
_OPTIONS: dict[str, tuple[str, dict[str, Any]]] = {
    "people": ("--person", {
        "multiple": True, "callback": _names, "metavar": "NAME",
        "help": "Read only these people (repeat it, or separate with commas).",
    }),
    "positions": ("--position", {
        "multiple": True, "callback": _names, "metavar": "NAME",
        "help": "Read only these places on the body.",
    }),
    "rate": ("--rate", {
        "type": click.FloatRange(0, 1e6, min_open=True), "metavar": "HZ",
        "help": "Samples per second, for files without a usable time column.",
    }),
    "time_unit": ("--time-unit", {
        "type": click.Choice(["s", "ms", "us", "ns"]), "help": "Unit of the time column.",
    }),
    "accel_unit": ("--accel-unit", {
        "metavar": "UNIT", "help": "m/s2, g, mg, or counts per g as in 16384/g.",
    }),
    "gyro_unit": ("--gyro-unit", {
        "metavar": "UNIT", "help": "rad/s, deg/s, mdeg/s, or counts per deg/s as in 131/dps.",
    }),
    "mag_unit": ("--mag-unit", {
        "metavar": "UNIT", "help": "uT, nT, mT, gauss, mgauss or normalised.",
    }),
    "accel_zero": ("--accel-zero", {
        "callback": _numbers, "metavar": "N",
        "help": "The reading at zero g, as in 512, or 512,509,520 for each axis.",
    }),
    "gyro_zero": ("--gyro-zero", {
        "callback": _numbers, "metavar": "N", "help": "The gyroscope's reading at rest.",
    }),
    "accel_sign": ("--accel-sign", {
        "type": click.Choice(["normal", "negated"]), "callback": _sign,
        "help": "negated: lying face up reads -1 g, as on iOS.",
    }),
    "columns": ("--columns", {
        "multiple": True, "callback": _names, "metavar": "NAMES",
        "help": "The file's columns in order, as in person,time,-,ax,ay,az,label (- skips one); "
        "or what some are, as in who=person.",
    }),
    "sensor_codes": ("--sensor-codes", {
        "metavar": "CODES", "help": "What a column's codes stand for, as in 0=acc,1=gyro.",
    }),
    "date_order": ("--date-order", {
        "type": click.Choice(["dmy", "mdy"]), "help": "How to read a date such as 01/02/2024.",
    }),
    "encoding": ("--encoding", {"metavar": "NAME", "help": "Text encoding, such as cp1251."}),
    "label": ("--label", {"metavar": "TEXT", "help": "Label for files that hold no labels."}),
    "label_file": ("--label-file", {
        "type": click.Path(exists=True, dir_okay=False, path_type=Path),
        "help": "Labels as time spans: start, end, label.",
    }),
    "layout": ("--layout", {
        "metavar": "NAMES",
        "help": "What folders and files are named for. A folder per class is label/take or "
        "label/person; ann_walk.csv is person_label. Default: person/label.",
    }),
    "skip_unusable": ("--skip-unusable", {
        "is_flag": True, "help": "Go on without the files that cannot be read, and name them.",
    }),
}  # fmt: skip


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the readers' flags to a command, which receives them as `reading: ReadOptions`."""

    @functools.wraps(command)
    def with_reading(*arguments: Any, **named: Any) -> Any:
        from anywear.recordings import ReadOptions

        fields = {field: named.pop(f"read_{field}") for field in _OPTIONS}
        return command(*arguments, reading=ReadOptions(**fields), **named)

    for field, (flag, settings) in reversed(_OPTIONS.items()):
        with_reading = click.option(flag, f"read_{field}", **settings)(with_reading)
    return with_reading


def read_all(paths: Iterable[Path | str], reading: "ReadOptions") -> list["Recording"]:
    """Load every path, and say on stderr what was inferred or repaired."""
    from anywear.recordings import load
    from anywear.recordings.labels.spelling import unify_labels

    loaded = list(each_usable(paths, reading, load))
    recordings = [recording for found in loaded for recording in found]
    if len(loaded) > 1:
        recordings = unify_labels(recordings)
    report_notes(recordings)
    return recordings


def read_long(path: Path | str, reading: "ReadOptions") -> Iterator["Recording"] | None:
    """The pieces of one recording, with their notes said; None if it is as well read whole."""
    from anywear.recordings.reading.pieces import is_long, read_pieces

    def told() -> Iterator["Recording"]:
        seen = set()
        for piece in read_pieces(path, reading):
            seen.add((piece.person, piece.position))
            if len(seen) > 1:
                raise AnywearError(
                    f"{path} holds several recordings. Choose one by --person or --position."
                )
            report_notes([piece])
            yield piece

    return told() if is_long(Path(path), reading) else None


def report_notes(recordings: Iterable["Recording"]) -> None:
    """A note that several files share is printed once. Findings were told as they were read."""
    from anywear.support.text import printable

    sources: dict[str, dict[str, None]] = defaultdict(dict)
    for recording in recordings:
        for note in recording.inferences:
            sources[note][recording.source] = None
    for note, (first, *others) in list(sources.items())[:_MAX_NOTES]:
        more = f" and {len(others)} more" if others else ""
        feedback.note(printable(f"{first}{more}: {note}"))
    if len(sources) > _MAX_NOTES:
        feedback.note(f"{len(sources) - _MAX_NOTES} more notes; `anywear inspect` shows them all.")
