"""Makes a gesture model from a few repetitions of each gesture."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from anywear.model import Model
from anywear.recognisers.gestures.evaluation import cross_validate
from anywear.recognisers.gestures.fitting import fit
from anywear.recognisers.gestures.lessons import lessons_in
from anywear.recognisers.gestures.likeness import too_alike
from anywear.recognisers.gestures.methods import method_named
from anywear.recognisers.gestures.tables import RECOGNISER, pack
from anywear.recognisers.recogniser import Tables
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.errors import AnywearError

_MOST_PAIRS_NAMED = 8
_VALIDATION_FOLDS = 3


def train(
    recordings: Sequence[Recording],
    method: str | None = None,
    beside: Model | None = None,
    budget_bytes: int | None = None,
    validate: bool = True,
    warn: Callable[[str], None] = feedback.warn,
) -> Model:
    """`beside` is an activity model to run along with the gestures; the budget includes it."""
    chosen = method_named(method)
    if beside and beside.recognisers != ["activity"]:
        raise AnywearError("--beside takes an activity model alone. Name one, or `built-in`.")
    room = budget_bytes - len(beside.device_bytes()) if beside and budget_bytes else budget_bytes
    lessons = lessons_in(recordings, warn)
    gestures, templates = fit(lessons, chosen, room)
    _warn_of_pairs(too_alike(gestures, templates), warn)

    model = _assemble(pack(templates, chosen.matching), beside)
    if budget_bytes and (needed := len(model.device_bytes())) > budget_bytes:
        raise AnywearError(
            f"With one template for each gesture the model takes {needed} bytes, and the budget is "
            f"{budget_bytes}. Raise --budget, or teach fewer or shorter gestures."
        )
    for label in sorted(set(beside.labels if beside else ()) & {g.label for g in gestures}):
        warn(f"{label!r} names both a gesture and an activity, so both will be reported under it.")
    figures: dict[str, Any] = {"method": chosen.name, "templates": len(templates)}
    if validate:
        figures |= cross_validate(lessons, chosen, room, _VALIDATION_FOLDS, seeds=1)
    return replace(model, validation=(beside.validation if beside else {}) | {"gestures": figures})


def _assemble(tables: Tables, beside: Model | None) -> Model:
    if beside is None:
        return Model.assemble(tables, [RECOGNISER])
    recognisers = [*beside.recognisers, RECOGNISER]
    return Model.assemble(
        beside.tables | tables, recognisers, max(beside.axes, 6), beside.estimator
    )


def _warn_of_pairs(pairs: Sequence[tuple[str, str]], warn: Callable[[str], None]) -> None:
    for one, other in pairs[:_MOST_PAIRS_NAMED]:
        warn(
            f"{one!r} and {other!r} are too alike, and may be confused. Make one of them more "
            "distinct, or repeat each more evenly."
        )
    if len(pairs) > _MOST_PAIRS_NAMED:
        warn(f"{len(pairs) - _MOST_PAIRS_NAMED} more pairs of gestures are too alike.")
