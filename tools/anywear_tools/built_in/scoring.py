"""The built-in models' figures: `predict`'s labels under the field protocol, by set and place."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from anywear.chain.field import draw_for, in_the_field
from anywear.model import Model, load_model
from anywear.model.prediction import predict
from anywear.support import feedback
from anywear_tools.built_in.people import SCORED
from anywear_tools.built_in.sources import HAND_WORK, Bout, bouts_in
from anywear_tools.markdown import table

_PLACES = ("pocket", "thigh", "waist", "chest", "shank", "upper_arm", "wrist", "carried")
_RECALLED = (
    "still", "walking", "running", "stairs_up", "stairs_down", "jumping", "cycling", "rowing",
)  # fmt: skip
_HARMLESS = ("still", "other", "unknown")

Labelled = list[tuple[Bout, Counter[str]]]  # how often each bout's windows got each label


def print_card(folder: Path) -> None:
    """The tables of docs/model-card.md."""
    print_figures([load_model(), load_model(accel_only=True)], bouts_of_people(folder, SCORED))


def print_figures(models: Iterable[Model], bouts: Sequence[Bout], seeds: int = 3) -> None:
    for model in models:
        print(f"On {model.axes} axes:\n\n{report(labelled(model, bouts, seeds))}\n", flush=True)


def bouts_of_people(folder: Path, people: dict[str, str]) -> list[Bout]:
    return [bout for name, own in people.items() for bout in bouts_in(folder, name, own.split())]


def labelled(model: Model, bouts: Sequence[Bout], seeds: int = 3) -> Labelled:
    """Each bout is given alone, so the smoother starts afresh. Some may lack the sensors."""
    usable = [bout for bout in bouts if model.axes == 3 or bout.recording.gyro is not None]
    found = []
    for bout in feedback.progress(usable, "Scoring", len(usable)):
        worn = (in_the_field(bout.recording, draw_for(bout.recording, n)) for n in range(seeds))
        found.append((bout, Counter(each.label for copy in worn for each in predict(model, copy))))
    return found


def share(found: Labelled, is_counted: Callable[[str], bool]) -> float:
    """Of all the windows; NaN if there are none."""
    given = sum((counts for _, counts in found), Counter[str]())
    return sum(n for label, n in given.items() if is_counted(label)) / (given.total() or np.nan)


def recall(found: Labelled, label: str) -> float:
    return share([pair for pair in found if pair[0].label == label], label.__eq__)


def mean_recall(found: Labelled) -> float:
    """Over the labels that were performed. `other` is no one activity, and stands apart."""
    known = [value for label in _RECALLED if not np.isnan(value := recall(found, label))]
    return float(np.mean(known)) if known else np.nan


def false_exercise(found: Labelled) -> float:
    """The share of rest and hand work that is called locomotion or exercise."""
    calm = [pair for pair in found if pair[0].label == "still" or pair[0].activity in HAND_WORK]
    return share(calm, lambda label: label not in _HARMLESS)


def report(found: Labelled) -> str:
    groups: dict[tuple[int, str], Labelled] = defaultdict(list)
    for pair in found:
        groups[_PLACES.index(pair[0].place), pair[0].source].append(pair)
    rows = [
        (
            _PLACES[place].replace("_", " ").capitalize(),
            f"`{source}`, {len({bout.person for bout, _ in own})}",
            *_percents([mean_recall(own), false_exercise(own)], 1),
            *_percents((recall(own, label) for label in (*_RECALLED, "other")), 0),
        )
        for (place, source), own in sorted(groups.items())
    ]
    labels = (label.replace("_", " ").capitalize() for label in (*_RECALLED, "other"))
    header = ("Place", "Set, people", "Mean recall", "False exercise", *labels)
    hands = [pair for pair in found if pair[0].activity in HAND_WORK and pair[0].place == "wrist"]
    return (
        f"{table(header, rows)}\n\n"
        f"Hand work at the wrist, called locomotion or exercise: {false_exercise(hands):.1%}. "
        f"All windows, called unknown: {share(found, 'unknown'.__eq__):.2%}."
    )


def _percents(shares: Iterable[float], decimals: int) -> list[str]:
    return ["" if np.isnan(each) else f"{100 * each:.{decimals}f}" for each in shares]
