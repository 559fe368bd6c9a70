"""Several units on one wearer, and one unit that may be worn anywhere. See docs/methods.md.

It adds to an ordinary activity model, which any one board can run, a part for the host.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from anywear.recognisers.activity import RECOGNISER as ACTIVITIES
from anywear.recognisers.cost import Cost
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.recogniser import Examples, Facts, Fitted, Recogniser
from anywear.recognisers.results import Answer
from anywear.recognisers.tables import Tables
from anywear.recordings.recording import Recording

if TYPE_CHECKING:
    from anywear.recognisers.units.examples import UnitsLesson


class Units(Recogniser):
    name, prefix, base = "units", "units", ACTIVITIES
    table_types = dict.fromkeys(("arrangement", "labels", "positions", "features"), bytes)
    options = ACTIVITIES.options - {"same_wearing", "background"} | {"units"}

    def examples(self, recordings: Sequence[Recording], recipe: Recipe) -> Examples:
        from anywear.recognisers.activity.plan import make_plan
        from anywear.recognisers.units.examples import UnitsExamples

        return UnitsExamples(recordings, make_plan(recordings, recipe))

    def fit(self, lesson: "UnitsLesson", recipe: Recipe) -> Fitted:
        from anywear.recognisers.units.fitting import fit_tables

        return fit_tables(ACTIVITIES.fit(lesson.alone, recipe), lesson)

    def recognise(self, tables: Tables, take: Sequence[Recording]) -> Answer:
        from anywear.recognisers.units.prediction import answer

        return answer(tables, take)

    def takes(self, tables: Tables, recordings: Sequence[Recording]) -> list[list[Recording]]:
        from anywear.recognisers.units.prediction import takes_for

        return takes_for(tables, recordings)

    def is_in(self, tables: Tables) -> bool:
        return "units.arrangement" in tables and ACTIVITIES.is_in(tables)

    def owned(self, tables: Tables) -> dict[str, type]:
        from anywear.recognisers.units.heads import roles_in

        return super().owned(tables) | {f"units.{role}": bytes for role in roles_in(tables)}

    def check(self, tables: Tables) -> None:
        from anywear.recognisers.units.heads import Heads

        Heads(tables)

    def cost(self, tables: Tables) -> Cost:
        return Cost(0, 0, 0)

    def describe(self, tables: Tables, facts: Facts) -> list[str]:
        arranged = f"`predict` reads units at {', '.join(facts['positions'])} as {facts['units']}."
        return [*ACTIVITIES.describe(tables, facts), f"{arranged} A board runs one unit alone."]


RECOGNISER = Units()
