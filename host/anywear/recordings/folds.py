"""Divides examples into folds that share no person or, failing that, no take or sample."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError

TAKE_FOLDS = 4
_LEAST_BLOCK_WINDOWS = 1.3  # a block's length: a copy played faster must still fill a window


@dataclass(frozen=True)
class Item:
    """What is held out whole: a recording, or one repetition."""

    person: str
    take: Hashable  # items of one take, such as simultaneous units, stay together
    labels: frozenset[str]


class TooLittleData(AnywearError):
    pass


def items_of(recordings: Sequence[Recording]) -> list[Item]:
    return [
        Item(each.person, _take_of(each, index), frozenset(label for label, _ in each.spans()))
        for index, each in enumerate(recordings)
    ]


def make_folds(
    items: Sequence[Item], count: int | None, take_count: int = TAKE_FOLDS, by_person: bool = True
) -> tuple[str, np.ndarray | None]:
    """What is held out, "people" or "takes", and each item's fold. None: use `in_blocks`."""
    if by_person and (folds := folds_by_person(items, count)) is not None:
        return "people", folds
    return "takes", _folds_by_take(items, count or take_count)


def folds_of_blocks(items: Sequence[Item], count: int) -> np.ndarray:
    if (folds := _folds_by_take(items, count)) is None:
        raise TooLittleData("There is too little to hold any out. Record more of each label.")
    return folds


def folds_by_person(items: Sequence[Item], count: int | None = None) -> np.ndarray | None:
    """Each item's fold, by default one a person. None unless most labels come from several."""
    people_of = defaultdict(set)
    for item in items:
        for label in item.labels:
            people_of[label].add(item.person)
    shared = sum(len(people) > 1 for people in people_of.values())
    if not shared or shared < max(min(2, len(people_of)), len(people_of) / 2):
        return None
    people = sorted(set().union(*people_of.values()))
    fold_of = {person: index % (count or len(people)) for index, person in enumerate(people)}
    return np.array([fold_of.get(item.person, -1) for item in items])  # -1 is never held out


def _folds_by_take(items: Sequence[Item], count: int) -> np.ndarray | None:
    """Each label's takes are dealt out in turn. None unless every label has several."""
    takes: dict[Hashable, set[str]] = defaultdict(set)
    for item in items:
        takes[item.take] |= item.labels
    takes_of = Counter(label for labels in takes.values() for label in labels)
    count = min(count, max(takes_of.values(), default=1))
    dealt: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(count, int))
    fold_of = {}
    for take, labels in takes.items():
        fold_of[take] = int(np.sum([dealt[label] for label in labels or [""]], axis=0).argmin())
        for label in labels or [""]:
            dealt[label][fold_of[take]] += 1
    if any(np.count_nonzero(dealt[label]) < 2 for label in takes_of):
        return None
    return np.array([fold_of[item.take] for item in items])


def in_blocks(
    recordings: Sequence[Recording], count: int, window_seconds: float, together: bool = False
) -> list[Recording]:
    """Each labelled span as up to `count` takes. `together` cuts a take's units alike."""
    takes: dict[Hashable, list[Recording]] = defaultdict(list)
    for index, recording in enumerate(recordings):
        takes[_take_of(recording, index) if together else index].append(recording)
    blocks, made = [], Counter[tuple[str, str]]()
    for leader, *others in takes.values():
        least_rows = max(_LEAST_BLOCK_WINDOWS * window_seconds * leader.rate, 1)
        times = np.append(leader.time, np.inf)
        for label, rows in leader.spans():
            parts = int(np.clip((rows.stop - rows.start) // least_rows, 1, count))
            made[label, leader.position] += parts
            edges = times[np.linspace(rows.start, rows.stop, parts + 1).astype(int)]
            for part, span in enumerate(pairwise(edges)):
                take = leader.take and f"{leader.take}, {label} from row {rows.start}, {part}"
                cut = [
                    unit.rows(slice(*unit.time.searchsorted(span))) for unit in (leader, *others)
                ]
                blocks += [replace(each, emg=None, take=take) for each in cut if len(each) > 1]
    if short := sorted({label for (label, _), number in made.items() if number < 2}):
        raise TooLittleData(
            f"There is too little of {', '.join(short)} to hold any out for validation. Record at "
            f"least {2 * _LEAST_BLOCK_WINDOWS * window_seconds:.0f} s of each; a minute is better."
        )
    return blocks


def _take_of(recording: Recording, index: int) -> Hashable:
    return (recording.person, recording.take) if recording.take else index
