"""Shares the room for templates out among the gestures."""

from collections.abc import Sequence

from anywear.recognisers.gestures.cost import POINTS_FOR_TEN_GESTURES
from anywear.recognisers.gestures.tables import ROW_INTS, Template
from anywear.recognisers.gestures.templates import Gesture
from anywear_core.gestures.warping import POINT_INTS

_POINT_BYTES = 4 * POINT_INTS
_FIXED_BYTES = 240  # the chain's tables, the settings, and every table's name


def within_budget(gestures: Sequence[Gesture], budget_bytes: int | None) -> list[Template]:
    """One template each, whatever the budget; then two, first for the gestures that vary most.

    A third adds more false events than it finds true ones. Without a budget, the templates may
    take what keeps the work within 4 % of a Pico for each ten gestures.
    """
    chosen = {gesture: gesture.templates(1) for gesture in gestures}
    fixed = _FIXED_BYTES + sum(len(gesture.label.encode()) + 1 for gesture in gestures)
    used = fixed + sum(map(_bytes_of, chosen.values()))
    if budget_bytes is None:
        budget_bytes = fixed + _POINT_BYTES * POINTS_FOR_TEN_GESTURES * max(len(gestures), 10) // 10
    improvable = [gesture for gesture in gestures if not gesture.method.is_wu]
    for gesture in sorted(improvable, key=lambda gesture: -gesture.spread):
        pair = gesture.templates(2)
        extra = _bytes_of(pair) - _bytes_of(chosen[gesture])
        if used + extra <= budget_bytes:
            chosen[gesture], used = pair, used + extra
    return [template for templates in chosen.values() for template in templates]


def _bytes_of(templates: Sequence[Template]) -> int:
    return sum(4 * ROW_INTS + _POINT_BYTES * len(template.points) for template in templates)
