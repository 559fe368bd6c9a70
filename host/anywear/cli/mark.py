"""`anywear mark`"""

import math
from pathlib import Path

import click

from anywear.support.errors import AnywearError
from anywear.support.text import columns


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--from", "start", default=0.0, metavar="SECONDS", help="From the first sample.")
@click.option("--to", "end", default=math.inf, metavar="SECONDS", help="Default: the end.")
@click.option("--label", metavar="TEXT", help="Give the span this label; '' takes its label off.")
@click.option("--trim", is_flag=True, help="Take the labels off all but the span.")
@click.option(
    "--model", metavar="MODEL", help="Label the span as this model, or `built-in`, would."
)
def command(
    file: Path, start: float, end: float, label: str | None, trim: bool, model: str | None
) -> None:
    """Show or correct a recording's labels. They go in NAME.labels.csv; FILE is left as it is."""
    from anywear.model import load_model
    from anywear.model.prediction import predict
    from anywear.recordings import load
    from anywear.recordings.labels.marking import Span, mark, spans_of, suggested

    if label is not None and model:
        raise click.UsageError("Choose one of --label and --model.")
    recording, *others = load(file)
    if others:
        raise AnywearError(f"{file} holds several recordings. Part them with `anywear convert`.")
    if not start < min(end, recording.duration):
        raise AnywearError(f"That span holds no sample. {file} lasts {recording.duration:.1f} s.")
    changes = [] if label is None else [Span(start, end, label)]
    if model:
        found = predict(load_model(None if model == "built-in" else model), recording)
        clipped = (
            Span(max(a, start), min(b, end), name) for a, b, name in suggested(recording, found)
        )
        changes = [span for span in clipped if span.start < span.end]
    if trim:
        changes += [Span(-math.inf, start, ""), Span(end, math.inf, "")]
    spans = spans_of(mark(recording, changes) if changes else recording)
    rows = [(name or "(no label)", f"{a:.2f}", f"{b:.2f}") for a, b, name in spans]
    click.echo(columns([("Label", "From, s", "To, s"), *rows]))
