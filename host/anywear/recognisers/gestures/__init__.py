"""Gestures: single movements, spotted in the stream. See docs/gestures.md."""

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from anywear.recognisers.cost import Cost
from anywear.recognisers.gestures import checks, cost
from anywear.recognisers.gestures.methods import method_named
from anywear.recognisers.gestures.tables import MODULE
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.recogniser import Examples, Facts, Fitted, Recogniser
from anywear.recognisers.results import Answer
from anywear.recognisers.tables import Tables
from anywear.recordings.recording import Recording
from anywear_core.tables import text

if TYPE_CHECKING:
    from anywear.recognisers.gestures.lessons import Lesson


class Gestures(Recogniser):
    name, prefix, module = "gestures", "gestures", MODULE
    table_types = dict.fromkeys(("settings", "rows", "points"), array) | (
        dict.fromkeys(("labels", "series"), bytes)
    )
    options = frozenset({"budget_bytes", "method", "beside", "seeds"})
    gives_events, protocol, take_folds = True, "Turned, other sensor", 20

    def examples(self, recordings: Sequence[Recording], recipe: Recipe) -> Examples:
        from anywear.recognisers.gestures.examples import GestureExamples

        method_named(recipe.method)
        return GestureExamples(recordings)

    def fit(self, lesson: "Sequence[Lesson]", recipe: Recipe) -> Fitted:
        from anywear.recognisers.gestures.fitting import fit_tables

        budget = recipe.budget_bytes if "budget_bytes" in recipe.chosen else None
        return fit_tables(lesson, method_named(recipe.method), budget)

    def recognise(self, tables: Tables, take: Sequence[Recording]) -> Answer:
        from anywear.recognisers.gestures.spotting import spot

        (unit,), estimator = take, text(tables["estimator"])
        events = [event for part in unit.stretches() for event in spot(tables, part, estimator)]
        return Answer(events, events)

    def on_a_stranger(
        self, unit: Recording, rng: np.random.Generator, slide_metres: float | None
    ) -> Recording:
        from anywear.chain.field import in_the_field, on_another_sensor

        return (
            in_the_field(unit, rng, slide_metres) if slide_metres else on_another_sensor(unit, rng)
        )

    def check(self, tables: Tables) -> None:
        checks.check(tables)

    def cost(self, tables: Tables) -> Cost:
        return cost.cost(tables)

    def modules(self, tables: Tables) -> list[str]:
        return [text(tables["gestures.series"])]

    def describe(self, tables: Tables, facts: Facts) -> list[str]:
        return [f"{facts['templates']} templates, by the method {facts['method']}."]


RECOGNISER = Gestures()
