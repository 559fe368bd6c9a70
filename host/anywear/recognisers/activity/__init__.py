"""Activities, in sliding windows. See docs/training.md."""

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING

from anywear.recognisers.activity import checks, cost
from anywear.recognisers.cost import Cost
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.recogniser import Examples, Facts, Fitted, Recogniser
from anywear.recognisers.results import Answer
from anywear.recognisers.tables import Tables
from anywear.recordings.recording import Recording
from anywear.support.text import percent
from anywear_core.tables import text
from anywear_core.wearing.follower import network_module

if TYPE_CHECKING:
    from anywear.recognisers.activity.fit import Lesson

# The label of windows at rest, and the listing of features along the axes that a walk shows.
_OPTIONAL: dict[str, type] = {"activity.rest": array, "activity.bearing": bytes}


class Activities(Recogniser):
    name, prefix, module = "activities", "activity", "activity"
    table_types = dict.fromkeys(("window", "decision", "novelty", "scaling", "layout"), array) | (
        dict.fromkeys(
            ("labels", "features", "prototypes", "weights", "transform", "classifier"), bytes
        )
    )
    options = frozenset({
        "budget_bytes", "window_seconds", "method", "classifier", "accel_only", "mirror", "variety",
        "same_wearing", "background", "seed", "seeds",
    })  # fmt: skip

    def examples(self, recordings: Sequence[Recording], recipe: Recipe) -> Examples:
        from anywear.recognisers.activity.examples import ActivityExamples
        from anywear.recognisers.activity.plan import make_plan

        return ActivityExamples(recordings, make_plan(recordings, recipe))

    def fit(self, lesson: "Lesson", recipe: Recipe) -> Fitted:
        from anywear.recognisers.activity.background import fit_with_background
        from anywear.recognisers.activity.fit import fit_tables

        return fit_with_background(lesson) if recipe.background else fit_tables(*lesson)

    def recognise(self, tables: Tables, take: Sequence[Recording]) -> Answer:
        from anywear.recognisers.activity.classifier import WindowClassifier

        return WindowClassifier(tables).answer(*take)

    def check(self, tables: Tables) -> None:
        checks.check(tables)

    def cost(self, tables: Tables) -> Cost:
        return cost.cost(tables)

    def modules(self, tables: Tables) -> list[str]:
        named = [text(tables[f"activity.{part}"]) for part in ("transform", "classifier")]
        named += ["wearing.bearing"] * ("activity.bearing" in tables)
        return [*named, network_module(tables["chain"][2])]

    def owned(self, tables: Tables) -> dict[str, type]:
        return super().owned(tables) | {k: kind for k, kind in _OPTIONAL.items() if k in tables}

    def describe(self, tables: Tables, facts: Facts) -> list[str]:
        from anywear.recognisers.activity import background

        made = (
            f"{facts['window_seconds']:g} s windows on {tables['chain'][2]} axes, "
            f"{facts['method']}, {facts['feature_count']} features, {facts['classifier']}. The "
            "export agrees with scikit-learn on "
            f"{percent(facts['agreement_with_scikit_learn'])} of windows."
        )
        mirrored = "It has also learned each activity's mirror image, for the body's other side."
        worn = (
            "After a walk, it also compares each window with that walk, along the limb's own axes."
        )
        said = [made, *[mirrored] * facts["mirrored"], *[worn] * ("activity.bearing" in tables)]
        return said + background.described(self.labels(tables), facts)


RECOGNISER = Activities()
