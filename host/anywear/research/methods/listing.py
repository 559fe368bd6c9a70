"""What `anywear methods` says of each part."""

from typing import Any

from anywear.chain.transforms import TRANSFORMS, UNIT_ORDER, Transform
from anywear.classifiers import CLASSIFIERS, find_classifier
from anywear.recognisers.gestures.methods import METHODS as GESTURE_METHODS
from anywear.research.methods import parts
from anywear.research.methods.estimators import ESTIMATORS
from anywear.support.text import columns

Entry = dict[str, Any]

_SENSORS = ("accelerometer", "gyroscope", "magnetometer")
_ORDER_FREE = ("interchangeable", "u-svd", "vote")
_ON_BOARDS = ("vote", "scheme-1")

_HEADINGS = {
    "transforms": "Transforms (--method)",
    "estimators": "Orientation estimators (--estimator)",
    "units": "Several units and positions (--units)",
    "classifiers": "Classifiers (--classifier)",
    "features": "Features (compare --features)",
    "reductions": "Reductions (compare --reductions)",
    "misplacements": "Misplacements (compare --misplacements)",
    "protocols": "Protocols (compare --protocols)",
    "gestures": "Gesture methods (train --gestures --method)",
}


def catalogue() -> dict[str, list[Entry]]:
    def plain(summaries: dict[str, str]) -> list[Entry]:
        return [{"name": name, "summary": summary} for name, summary in summaries.items()]

    return {
        "transforms": [_transform(each) for each in TRANSFORMS.values()],
        "estimators": [
            {
                "name": e.name,
                "needs": _SENSORS[: e.axes // 3],
                "invariant_to": ["rotation"] * e.is_invariant,
                "deploys": e.deploys,
                "summary": e.summary,
            }
            for e in ESTIMATORS.values()
        ],
        "units": [
            {
                "name": name,
                "invariant_to": [UNIT_ORDER] * (name in _ORDER_FREE),
                "deploys": name in _ON_BOARDS,
                "summary": summary,
            }
            for name, summary in parts.ARRANGEMENTS.items()
        ],
        "classifiers": [_classifier(name) for name in CLASSIFIERS],
        "features": plain(parts.FEATURES),
        "reductions": plain(parts.REDUCTIONS),
        "misplacements": plain(parts.MISPLACEMENTS),
        "protocols": plain(parts.PROTOCOLS),
        "gestures": plain({each.name: each.summary for each in GESTURE_METHODS.values()}),
    }


def text() -> str:
    sections = []
    for kind, entries in catalogue().items():
        header = [key.replace("_", " ") for key in entries[0]]
        rows = [header, *([_cell(value) for value in entry.values()] for entry in entries)]
        sections.append(f"{_HEADINGS[kind]}\n{columns(rows, left=len(header))}")
    note = (
        "A transform that needs only the accelerometer treats any further sensors alike.\n"
        "With a magnetometer, those that list no heading show which way the wearer faces."
    )
    return "\n\n".join([*sections, note])


def _transform(transform: Transform) -> Entry:
    return {
        "name": transform.name,
        "invariant_to": [*transform.invariant, *(f"nearly {each}" for each in transform.nearly)],
        "needs": _SENSORS[: 1 if transform.any_axes else transform.axes // 3],
        "deploys": True,
        "summary": transform.summary,
    }


def _classifier(name: str) -> Entry:
    module = find_classifier(name)
    on_board = getattr(module, "ON_BOARD", "")
    summary = module.SUMMARY + (on_board and f"; on a board, {on_board}")
    return {"name": name, "deploys": bool(on_board), "summary": summary}


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else ", ".join(value) or "-"
