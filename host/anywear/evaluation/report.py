"""Figures as one HTML page that needs no other file."""

import base64
import io
import warnings
from collections.abc import Sequence
from html import escape

from matplotlib import rc_context
from matplotlib.figure import Figure

from anywear.evaluation import plots, text
from anywear.evaluation.metrics import Figures
from anywear.support.text import percent

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 56rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; margin: 1rem 0 }
th, td { padding: .15rem .8rem; text-align: right; border-bottom: 1px solid #ddd }
th:first-child, td:first-child { text-align: left; padding-left: 0 }
img { max-width: 100% }
"""
_PROTOCOL = (
    "Under the field protocol, each test recording is turned any way round, slid up to 10 cm along "
    "the limb, and given another sensor's errors."
)
_EXPORTED = "Figures come from the exported model, in the arithmetic in which it is deployed."


def page(figures: Figures, title: str) -> str:
    protocol = _PROTOCOL if text.has_windows(figures) else ""
    parts = [
        f"<h1>Evaluation of {escape(title)}</h1>",
        _paragraph(text.method_of(figures)),
        _table(_headline_rows(figures)),
        *map(_paragraph, filter(None, [text.caveat(figures), protocol, _EXPORTED])),
        *map(_paragraph, text.decisions(figures)),
        "<h2>Confusion matrix</h2>",
        _paragraph(f"Per cent of each true label's {figures['scored']}, for the first row above."),
        _image(plots.confusion_matrix(figures), "Confusion matrix"),
    ]
    if figures["people"] > 1:
        parts += [
            "<h2>Spread over people</h2>",
            _image(plots.spread_over_people(figures), "Accuracy per person"),
        ]
    if figures["accuracy_by_displacement_cm"]:
        parts += [
            "<h2>Accuracy against displacement</h2>",
            _paragraph(
                "One draw of the field protocol, with the distance fixed. "
                "Without a gyroscope, sliding cannot be simulated."
            ),
            _image(plots.accuracy_against_displacement(figures), "Accuracy against displacement"),
        ]
    parts += [
        "<h2>Confidence</h2>",
        _paragraph("A dot's area shows its share of the results."),
        _image(plots.reliability(figures), "Share right against confidence"),
        "<h2>Tables</h2>",
        *map(_table, text.tables(figures)),
    ]
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f"<title>anywear: {escape(title)}</title><style>{_STYLE}</style>"
    )
    body = "\n".join(parts)
    return f'<!doctype html>\n<html lang="en"><head>{head}</head>\n<body>\n{body}\n</body></html>\n'


def _headline_rows(figures: Figures) -> list[Sequence[str]]:
    rows: list[Sequence[str]] = [("", "Accuracy", "Spread over people", "Macro F1", "Smoothed")]
    for name, own in text.summaries(figures).items():
        spread = f"± {100 * own['spread_over_people']:.1f}" if figures["people"] > 1 else "–"
        smoothed = percent(own["smoothed"] and own["smoothed"]["accuracy"])
        rows.append((name, percent(own["accuracy"]), spread, f"{own['macro_f1']:.3f}", smoothed))
    return rows


def _paragraph(sentence: str) -> str:
    return f"<p>{escape(sentence.replace('`', ''))}</p>"


def _table(rows: list[Sequence[str]]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return "\n".join(["<table>", row("th", rows[0]), *(row("td", r) for r in rows[1:]), "</table>"])


def _image(figure: Figure, description: str) -> str:
    """An SVG whose text stays text, so that the browser's fonts draw labels in any script."""
    content = io.BytesIO()
    with rc_context({"svg.fonttype": "none"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format="svg", metadata={"Date": None})
    encoded = base64.b64encode(content.getvalue()).decode()
    return f'<img alt="{description}" src="data:image/svg+xml;base64,{encoded}">'
