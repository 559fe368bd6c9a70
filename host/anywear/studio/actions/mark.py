"""Step 3: look at the recordings, and mend their labels. Times count from the first sample."""

from typing import Any

from anywear.model import load_model
from anywear.model.prediction import predict
from anywear.recordings.checks.folder import check_folder
from anywear.recordings.findings import by_file
from anywear.recordings.inspection.outline import outline
from anywear.recordings.inspection.summary import minutes, summarise
from anywear.recordings.labels import marking
from anywear.studio.studio import Studio
from anywear.support.errors import AnywearError

_MOST_POINTS = 4000


def recordings(studio: Studio) -> dict[str, Any]:
    folder, named = studio.folder, studio.folder.recordings()
    summaries = [summarise(each) for each in named.values()]
    own = [finding for each in named.values() for finding in each.findings]
    found = dict.fromkeys(
        [*folder.survey().findings, *own, *check_folder([*named.values()]).findings]
    )
    of_files = by_file(each for each in found if each.level != "note")
    listed = [
        {
            "name": name,
            "person": each.person,
            "seconds": each.duration,
            "labels": each.labels,
            "doubts": [folder.shown(x.message) for x in of_files.get(each.source, ())],
        }
        for name, each in zip(named, summaries, strict=True)
    ]
    sources = {each.source for each in summaries}
    doubts = [folder.shown(str(each)) for each in found if each.source not in sources]
    return {"recordings": listed, "minutes": minutes(summaries), "doubts": doubts}


def signal(
    studio: Studio, name: str, start: float = 0, end: float = 1e12, points: int = 2000
) -> dict[str, Any]:
    recording = studio.folder.recording(name)
    found = outline(recording, start, end, min(max(points, 2), _MOST_POINTS))
    return found | {"seconds": recording.duration}


def spans(studio: Studio, name: str) -> list[marking.Span]:
    return marking.spans_of(studio.folder.recording(name))


def mark(studio: Studio, name: str, marks: list) -> list[marking.Span]:
    """Each mark is a start, an end and a label. To undo, give all the spans that there were."""
    try:
        changes = [
            marking.Span(float(start), float(end), label + "") for start, end, label in marks
        ]
    except (TypeError, ValueError):
        raise AnywearError("A mark is a start, an end and a label.") from None
    return marking.spans_of(studio.folder.mark(name, changes))


def suggest(studio: Studio, name: str, model: str = "") -> list[marking.Span]:
    recording = studio.folder.recording(name)
    found = predict(studio.folder.model(model) or load_model(), recording)
    return marking.suggested(recording, found)


ACTIONS = (recordings, signal, spans, mark, suggest)
