"""Prints the tables."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean
from typing import TypeVar

from anywear_tools.accuracy.wearing import counts, places
from anywear_tools.accuracy.wearing.trials import Trials
from anywear_tools.built_in.sources import TRAINING_SETS
from anywear_tools.markdown import print_table

T = TypeVar("T")

_WALKING_SETS = ("dsads", "selfback", "wisdm", "fallalld", "oxford_steps", "pdiot", "ncsu_shank")
_POSTURE_SETS = (
    ("Thigh", "dsads", ("right_leg", "left_leg")),
    ("Thigh", "selfback", ("thigh",)),
    ("Trouser pocket", "pdiot", ("pocket",)),
    ("Chest", "dsads", ("torso",)),
    ("Chest", "pdiot", ("chest",)),
)
_USUAL_SET = 10  # repetitions


def print_places(trials: Trials) -> None:
    rows = []
    said = {name: list(places.places_said(trials, name)) for name in _WALKING_SETS}
    for is_trained, title in ((True, "New people"), (False, "Sets that trained nothing")):
        own = {name: pairs for name, pairs in said.items() if (name in TRAINING_SETS) == is_trained}
        rows.append((f"**{title}**", "All", *_place_shares([p for x in own.values() for p in x])))
        for name, pairs in own.items():
            by_place = _grouped(pairs, lambda pair: pair[0])
            rows += [(f"`{name}`", place, *_place_shares(x)) for place, x in by_place.items()]
    header = f"After {places.WALK_SECONDS} s of walking", "Place", "Walks", "Right", "Wrong"
    print_table(header, rows)


def print_postures(trials: Trials) -> None:
    rows = []
    for title, name, positions in _POSTURE_SETS:
        recalls = places.posture_recalls(trials, name, *positions)
        shares = fmean(recalls.values()), *(recalls[each] for each in places.POSTURES)
        rows.append((title, f"`{name}`", *map(_percent, shares)))
    print_table(("Posture at", "Set", "Mean recall", *map(str.title, places.POSTURES)), rows)
    recalls = places.diary_recalls(trials)
    row = "", *map(_percent, (fmean(recalls.values()), *recalls.values()))
    print_table(("selfBACK's thigh", "Mean recall", *map(str.title, recalls)), [row])


def print_steps(trials: Trials) -> None:
    walks = list(counts.counted(trials, "oxford_steps"))
    groups = {"All": walks} | _grouped(walks, lambda walk: walk.position.replace("_", " "))
    errors = (fmean(abs(x.found.steps / x.truth - 1) for x in own) for own in groups.values())
    print_table(
        ("Steps", *map(str.capitalize, groups)), [("Mean absolute error", *map(_percent, errors))]
    )
    work = list(counts.counted_in_hand_work(trials))
    groups = {"All": work} | _grouped(work, lambda each: each.label.partition("_")[0])
    rows = [
        (f"False {what} a minute", *(_a_minute(own, what) for own in groups.values()))
        for what in ("steps", "repetitions")
    ]
    print_table(("Hand work", *map(str.capitalize, groups)), rows)


def print_repetitions(trials: Trials) -> None:
    sets = list(counts.counted(trials, "ulift"))
    groups = {"All": sets, "Those not of ten": [x for x in sets if x.truth != _USUAL_SET]}
    groups |= _grouped(sets, lambda each: f"`{each.label}`")
    rows = [
        (
            title,
            len(own) // trials.seeds,
            _percent(fmean(abs(x.found.repetitions - x.truth) <= 1 for x in own)),
            _percent(fmean(not x.found.repetitions for x in own)),
            _percent(fmean(abs(_USUAL_SET - x.truth) <= 1 for x in own)),
        )
        for title, own in groups.items()
    ]
    print_table(("uLift", "Sets", "Within one", "Not noticed", "Always answering ten"), rows)


STUDIES = {
    "places": print_places,
    "postures": print_postures,
    "steps": print_steps,
    "repetitions": print_repetitions,
}


def _place_shares(pairs: Sequence[tuple[str, str]]) -> tuple[int, str, str]:
    right = fmean(said == truth for truth, said in pairs)
    wrong = fmean(said not in (truth, "") for truth, said in pairs)
    return len(pairs), _percent(right), _percent(wrong)


def _a_minute(found: Sequence[counts.Counted], what: str) -> str:
    return f"{sum(getattr(x.found, what) for x in found) / sum(x.minutes for x in found):.1f}"


def _grouped(items: Iterable[T], key: Callable[[T], str]) -> dict[str, list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(sorted(groups.items()))


def _percent(share: float) -> str:
    return f"{100 * share:.1f} %"
