"""The steps from lessons to finished templates."""

from array import array
from collections.abc import Sequence

from anywear.recognisers.gestures.budget import within_budget
from anywear.recognisers.gestures.lessons import Lesson, by_label
from anywear.recognisers.gestures.likeness import too_alike
from anywear.recognisers.gestures.limits import with_limits
from anywear.recognisers.gestures.methods import Method
from anywear.recognisers.gestures.tables import MODULE, Template, pack
from anywear.recognisers.gestures.templates import Gesture
from anywear.recognisers.recogniser import Fitted
from anywear.recognisers.tables import chain_tables
from anywear.support.errors import AnywearError
from anywear_core import tables as table_file

_MOST_PAIRS_NAMED = 8


def fit_tables(lessons: Sequence[Lesson], method: Method, budget_bytes: int | None) -> Fitted:
    gestures, templates = fit(lessons, method, budget_bytes)
    tables = pack(templates, method.matching) | chain_tables([MODULE])
    needed = len(table_file.pack(tables | {"answer": array("i", [0])}))
    if budget_bytes is not None and needed > budget_bytes:
        raise AnywearError(
            f"With one template each the gestures take {needed} bytes, and the budget leaves them "
            f"{max(budget_bytes, 0)}. Raise --budget, or teach fewer or shorter gestures."
        )
    pairs = too_alike(gestures, templates)
    warnings = [
        f"{one!r} and {other!r} are too alike, and may be confused. Make one of them more "
        "distinct, or repeat each more evenly."
        for one, other in pairs[:_MOST_PAIRS_NAMED]
    ]
    if len(pairs) > _MOST_PAIRS_NAMED:
        warnings.append(f"{len(pairs) - _MOST_PAIRS_NAMED} more pairs of gestures are too alike.")
    return Fitted(tables, {"method": method.name, "templates": len(templates)}, warnings)


def fit(
    lessons: Sequence[Lesson], method: Method, budget_bytes: int | None = None
) -> tuple[list[Gesture], list[Template]]:
    gestures = [Gesture(label, examples, method) for label, examples in by_label(lessons).items()]
    return gestures, with_limits(within_budget(gestures, budget_bytes), lessons, method)
