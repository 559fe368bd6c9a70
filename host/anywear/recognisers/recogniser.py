"""What every kind of recogniser does, on the host. It deals in tables, and prints nothing.

Checking and costing a model must not wait for Numba or scikit-learn, so the recognisers import
those inside the methods that need them.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from anywear.recognisers.cost import Cost
from anywear.recognisers.matching import Pair, Trial, match_events, match_windows
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.results import Answer, Prediction
from anywear.recognisers.tables import Tables, labels_in, with_sensors_of
from anywear.recordings.folds import TAKE_FOLDS, Item
from anywear.recordings.recording import Recording
from anywear_core.tables import text

Facts = dict[str, Any]  # how a model was made, as plain data that JSON can hold


@dataclass(frozen=True)
class Fitted:
    tables: Tables  # the recogniser's own, and the chain's
    facts: Facts
    warnings: list[str] = field(default_factory=list)


class Examples(ABC):
    """What is learnt and held out. Selections are boolean arrays over `items`."""

    items: Sequence[Item]
    notes: Sequence[str] = ()
    is_small = True  # starting processes would cost more than it saves

    @abstractmethod
    def lesson(self, kept: np.ndarray) -> Any:
        """What `Recogniser.fit` takes: nothing of the other items, and light to send to a job."""

    @abstractmethod
    def trials(self, held: np.ndarray) -> list[Trial]: ...

    def in_blocks(self, count: int) -> Self:
        """The same data in more items, for a label that was recorded only once, if it can be."""
        return self


class Recogniser(ABC):
    name: str
    prefix: str  # of its tables' names
    table_types: Mapping[str, type]  # by the rest of each name
    module: str = ""  # in `anywear_core`; empty for one that runs on the host
    options: frozenset[str]  # the fields of a recipe, and the other flags, that it obeys
    base: "Recogniser | None" = None  # whose tables it fits too, and whose results it replaces

    gives_events = False  # rather than windows
    protocol = "Field protocol"  # how its trials are changed; empty if they cannot be
    is_personal = False  # made for those who taught it, so strangers are a second figure
    take_folds = TAKE_FOLDS  # where no person can be held out

    @abstractmethod
    def examples(self, recordings: Sequence[Recording], recipe: Recipe) -> Examples:
        """Refuses recordings and labels that cannot make a model."""

    @abstractmethod
    def fit(self, lesson: Any, recipe: Recipe) -> Fitted:
        """Within the budget, and with any classifier verified."""

    @abstractmethod
    def recognise(self, tables: Tables, take: Sequence[Recording]) -> Answer:
        """`predict`, for units that have just the model's sensors, and no labels."""

    @abstractmethod
    def check(self, tables: Tables) -> None:
        """Raise ValueError unless the kernels, which check no index, can run these tables."""

    @abstractmethod
    def cost(self, tables: Tables) -> Cost:
        """Its own buffers and work, without tables, code and firmware."""

    @abstractmethod
    def describe(self, tables: Tables, facts: Facts) -> list[str]:
        """Sentences on what was made."""

    def predict(self, tables: Tables, take: Sequence[Recording]) -> Answer:
        """The deployed results for one unit, or simultaneous ones. Only this is ever scored."""
        units = [with_sensors_of(tables, replace(unit, labels=None)) for unit in take]
        return self.recognise(tables, units)

    def takes(self, tables: Tables, recordings: Sequence[Recording]) -> list[list[Recording]]:
        """The recordings that `predict` reads together."""
        return [[each] for each in recordings]

    def match(self, trial: Trial, predictions: Sequence[Prediction]) -> list[Pair]:
        return (match_events if self.gives_events else match_windows)(trial, predictions)

    def on_a_stranger(
        self, unit: Recording, rng: np.random.Generator, slide_metres: float | None
    ) -> Recording:
        """One draw of its `protocol`."""
        from anywear.chain.field import in_the_field

        return in_the_field(unit, rng, slide_metres)

    def alternatives(self, recipe: Recipe) -> dict[str, Recipe]:
        """Other recipes whose figures `evaluate` gives beside this one's, by their titles."""
        return {}

    def is_in(self, tables: Tables) -> bool:
        return self.module in text(tables["recognisers"]).split()

    def owned(self, tables: Tables) -> dict[str, type]:
        """The tables that it must have, and may have no others."""
        return {f"{self.prefix}.{name}": kind for name, kind in self.table_types.items()}

    def labels(self, tables: Tables) -> list[str]:
        return labels_in(tables, self.prefix)

    def modules(self, tables: Tables) -> list[str]:
        """The further modules of `anywear_core` that its own loads by name."""
        return []
