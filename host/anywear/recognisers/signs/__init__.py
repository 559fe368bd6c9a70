"""Hand signs, from muscle and motion signals. See docs/signs.md."""

from array import array
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from anywear.recognisers.cost import Cost
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.recogniser import Examples, Facts, Fitted, Recogniser
from anywear.recognisers.results import Answer
from anywear.recognisers.signs import checks, cost
from anywear.recognisers.signs.pool import features_in
from anywear.recognisers.signs.sampling import Sampling
from anywear.recognisers.tables import Tables
from anywear.recordings.recording import Recording
from anywear_core.tables import text

if TYPE_CHECKING:
    from anywear.recognisers.signs.repetitions import Corpus

_NAMED_FEATURES = 5


class Signs(Recogniser):
    name, prefix, module = "signs", "signs", "signs.recogniser"
    table_types = dict.fromkeys(("emg", "decision", "scaling", "layout"), array) | (
        dict.fromkeys(("labels", "features", "weights", "classifier"), bytes)
    )
    options = frozenset({"budget_bytes", "method", "classifier", "sensors", "feature_count"})
    # The features use the sensor's own axes, and the electrodes' own places.
    gives_events, protocol, is_personal, take_folds = True, "", True, 10

    def examples(self, recordings: Sequence[Recording], recipe: Recipe) -> Examples:
        from anywear.recognisers.signs.repetitions import gather

        return gather(recordings)

    def fit(self, lesson: "Corpus", recipe: Recipe) -> Fitted:
        from anywear.recognisers.signs.training import fit_tables

        return fit_tables(lesson, recipe)

    def recognise(self, tables: Tables, take: Sequence[Recording]) -> Answer:
        from anywear.recognisers.signs.recognition import signs_in

        (unit,) = take
        events = [event for stretch in unit.stretches() for event in signs_in(tables, stretch)]
        return Answer(events, events)

    def alternatives(self, recipe: Recipe) -> dict[str, Recipe]:
        alone = () if recipe.sensors else ("imu", "emg")
        return {f"{name.upper()} alone": replace(recipe, sensors=name) for name in alone}

    def check(self, tables: Tables) -> None:
        checks.check(tables)

    def cost(self, tables: Tables) -> Cost:
        return cost.cost(tables)

    def modules(self, tables: Tables) -> list[str]:
        return [text(tables["signs.classifier"])]

    def describe(self, tables: Tables, facts: Facts) -> list[str]:
        listed, adc = features_in(tables["signs.features"]), Sampling.stored_in(tables)
        return [
            f"{facts['classifier']} on {len(listed)} features, of which {facts['emg_features']} "
            f"are of the muscles. The best: {', '.join(map(str, listed[:_NAMED_FEATURES]))}.",
            f"On the board, it reads {adc.channels} ADC pins at {adc.rate_hz} Hz.",
        ]


RECOGNISER = Signs()
