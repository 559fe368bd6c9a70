"""The steps from lessons to finished templates, which training and validation share."""

from collections.abc import Sequence

from anywear.recognisers.gestures.budget import within_budget
from anywear.recognisers.gestures.lessons import Lesson, by_label
from anywear.recognisers.gestures.limits import with_limits
from anywear.recognisers.gestures.methods import Method
from anywear.recognisers.gestures.tables import Template
from anywear.recognisers.gestures.templates import Gesture


def fit(
    lessons: Sequence[Lesson], method: Method, budget_bytes: int | None = None
) -> tuple[list[Gesture], list[Template]]:
    gestures = [Gesture(label, examples, method) for label, examples in by_label(lessons).items()]
    return gestures, with_limits(within_budget(gestures, budget_bytes), lessons, method)
