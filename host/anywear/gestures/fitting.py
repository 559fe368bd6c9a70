"""The steps from lessons to finished templates, which training and validation share."""

from collections.abc import Sequence

from anywear.gestures.budget import within_budget
from anywear.gestures.lessons import Lesson, by_label
from anywear.gestures.limits import with_limits
from anywear.gestures.methods import Method
from anywear.gestures.tables import Template
from anywear.gestures.templates import Gesture


def fit(
    lessons: Sequence[Lesson], method: Method, budget_bytes: int | None = None
) -> tuple[list[Gesture], list[Template]]:
    gestures = [Gesture(label, examples, method) for label, examples in by_label(lessons).items()]
    return gestures, with_limits(within_budget(gestures, budget_bytes), lessons, method)
