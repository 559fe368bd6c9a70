"""What `train --background` gains on activities that a model was never shown, and what it costs.

No one here is in the summary of everyday movement, or guided its rules.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from anywear.chain.field import draw_for, in_the_field
from anywear.model import Model
from anywear.model.prediction import predict
from anywear.model.training import train
from anywear.recognisers.recipe import Recipe
from anywear.recordings import ReadOptions, load
from anywear.recordings.recording import Recording
from anywear_tools.archives import find_dataset
from anywear_tools.built_in.people import SCORED

HEADER = ("Classes", "Trained on", "Recall", "Other activities taken for one", "Walking alone")

_SECONDS = 60  # of each recording


@dataclass(frozen=True)
class _Task:
    source: str
    position: str
    classes: tuple[str, ...]
    people: int  # who train it; up to five others test it


_TASKS = (
    _Task("wisdm", "wrist", ("brushing_teeth", "eating_pasta", "dribbling"), 4),
    _Task("wisdm", "wrist", ("folding_clothes", "clapping"), 1),
    _Task("pdiot", "pocket", ("walking", "running"), 3),
    _Task("ulift", "wrist", ("arm_curl", "lateral_raise", "squat"), 4),
)


def gains_and_costs(data: Path) -> Iterator[Sequence[str]]:
    """Each figure without the option, and with it."""
    for task in _TASKS:
        people = SCORED[task.source].split()[: task.people + 5]
        options = ReadOptions(people=tuple(people), positions=(task.position,))
        recordings = [
            each.rows(slice(round(_SECONDS * each.rate)))
            for each in load(find_dataset(data, task.source), options)
        ]
        tested = [each for each in recordings if each.person in people[task.people :]]
        taught = [r for r in recordings if r not in tested and _label(r) in task.classes]
        models = (train(taught, Recipe(background=on), validate=False) for on in (False, True))
        figures = zip(*(_figures(model, tested, task.classes) for model in models), strict=True)
        yield (
            ", ".join(task.classes).replace("_", " "),
            f"`{task.source}`, {task.position}, {task.people}",
            *("" if np.isnan(a) else f"{100 * a:.0f} → {100 * b:.0f} %" for a, b in figures),
        )


def _label(recording: Recording) -> str:
    return next(recording.spans())[0]


def _figures(model: Model, tested: Sequence[Recording], classes: Sequence[str]) -> list[float]:
    truth, given = np.array([
        (_label(recording), each.label)
        for recording in tested
        for each in predict(model, in_the_field(recording, draw_for(recording)))
    ]).T  # fmt: skip
    is_own, is_taken = np.isin(truth, classes), np.isin(given, classes)
    parts = (truth == given)[is_own], is_taken[~is_own], is_taken[~is_own & (truth == "walking")]
    return [part.mean() if len(part) else np.nan for part in parts]
