"""`anywear inspect`"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from anywear.cli.options.reading import each_usable, reading_options
from anywear.support import feedback
from anywear.support.errors import AnywearError

if TYPE_CHECKING:
    from anywear.recordings import ReadOptions
    from anywear.recordings.findings import Finding
    from anywear.recordings.recording import Recording

_PICTURES = (".png", ".svg", ".pdf", ".jpg")
_LISTED = 3  # more recordings than this are summed up


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--each", is_flag=True, help="List every recording, however many there are.")
@click.option("--json", "as_json", is_flag=True, help="Print the same facts as JSON.")
@click.option(
    "--plot",
    type=click.Path(path_type=Path),
    is_flag=False,
    flag_value="inspect.png",
    metavar="[PICTURE]",
    help="Draw signals, labels and predictions to a .png, .svg or .pdf. Default: inspect.png.",
)
@click.option(
    "--model",
    "model_path",
    type=click.Path(path_type=Path),
    help="Whose predictions to draw. Default: the built-in model.",
)
@reading_options
def command(
    files: tuple[Path, ...],
    each: bool,
    as_json: bool,
    plot: Path | None,
    model_path: Path | None,
    reading: "ReadOptions",
) -> None:
    """Show what was understood of recordings: rate, sensors, gaps, labels, and what is suspect."""
    from anywear.recordings import load
    from anywear.recordings.checks.folder import check_folder
    from anywear.recordings.findings import tell
    from anywear.recordings.inspection.report import report
    from anywear.recordings.inspection.summary import Summary, minutes, summarise, summarise_pieces
    from anywear.recordings.labels.spelling import unify_labels
    from anywear.recordings.reading.pieces import is_long, read_pieces

    if plot and plot.suffix.lower() not in _PICTURES:
        raise AnywearError(f"--plot {plot} is no picture. End it in {', '.join(_PICTURES)}.")
    if model_path and not plot:
        raise AnywearError("--model is for the picture. Give --plot too.")
    summaries: list[Summary] = []
    findings: list[Finding] = []

    def read(file: Path, reading: "ReadOptions") -> list["Recording"]:
        if plot or not is_long(file, reading):
            return load(file, reading)
        summaries.extend(summarise_pieces(_noting(read_pieces(file, reading), findings)))
        return []

    recordings = unify_labels(
        [each for found in each_usable(files, reading, read) for each in found]
    )
    summaries += map(summarise, recordings)
    findings += (finding for recording in recordings for finding in recording.findings)
    if len(recordings) > 1:
        tell(of_folder := check_folder(recordings).findings)
        findings += of_folder
    if as_json:
        facts = {
            "recordings": list(map(asdict, summaries)),
            "minutes": minutes(summaries),
            "findings": list(map(asdict, dict.fromkeys(findings))),
        }
        click.echo(json.dumps(facts, indent=2))
    else:
        click.echo(report(summaries, each or len(summaries) <= _LISTED))
    if plot:
        _draw(recordings[0], model_path, plot)
        others = " It shows the first recording; name a file for another." * (len(recordings) > 1)
        feedback.note(f"Wrote {plot}.{others}")


def _noting(pieces: Iterator["Recording"], findings: list["Finding"]) -> Iterator["Recording"]:
    for piece in pieces:
        findings += piece.findings
        yield piece


def _draw(recording: "Recording", model_path: Path | None, plot: Path) -> None:
    from anywear.cli.views.signal_plot import draw
    from anywear.model import load_model
    from anywear.model.prediction import predict

    try:
        predictions = predict(load_model(model_path), recording)
    except AnywearError as error:
        if model_path:
            raise
        feedback.warn(f"no predictions are drawn. {error}")
        predictions = None
    draw(recording, predictions, plot)
