"""Divides recordings into folds that share no person or, failing that, no sample."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError

_MAX_BLOCKS = 4
_LEAST_BLOCK_WINDOWS = 1.3  # a block's length: a copy played faster must still fill a window


@dataclass(frozen=True)
class Folds:
    recordings: Sequence[Recording]  # cut into blocks, where the scheme needs that
    held_out_in: np.ndarray  # each recording's fold; -1 if it is only ever trained on
    scheme: str  # "people", "recordings" or "time blocks"

    @property
    def numbers(self) -> list[int]:
        return sorted(set(self.held_out_in.tolist()) - {-1})


class TooLittleData(AnywearError):
    pass


def make_folds(recordings: Sequence[Recording], count: int | None, window_seconds: float) -> Folds:
    """`count` folds of people; one person each by default."""
    labelled = [recording for recording in recordings if any(recording.spans())]
    people = sorted({recording.person for recording in labelled})
    if len(people) > 1 and _shared(labelled):
        count = min(count or len(people), len(people))
        fold_of = {person: index % count for index, person in enumerate(people)}
        return Folds(
            recordings, np.array([fold_of.get(r.person, -1) for r in recordings]), "people"
        )
    count = count or _MAX_BLOCKS
    return _by_recording(labelled, count) or _by_time(labelled, count, window_seconds)


def _labels(recording: Recording) -> set[str]:
    return {label for label, _ in recording.spans()}


def _shared(recordings: Sequence[Recording]) -> bool:
    """Whether most labels come from several people, so that a stranger's can be learned."""
    people = defaultdict(set)
    for recording in recordings:
        for label in _labels(recording):
            people[label].add(recording.person)
    return sum(len(each) > 1 for each in people.values()) >= max(2, len(people) / 2)


def _by_recording(recordings: Sequence[Recording], count: int) -> Folds | None:
    """None unless every label was recorded more than once. Simultaneous units stay together."""
    takes: dict[object, set[str]] = defaultdict(set)
    keys = [(r.person, r.take) if r.take else index for index, r in enumerate(recordings)]
    for key, recording in zip(keys, recordings, strict=True):
        takes[key] |= _labels(recording)
    folds_of: dict[str, list[int]] = defaultdict(list)
    fold_of = {}
    for take, labels in takes.items():
        fold_of[take] = min(range(count), key=lambda f: sum(folds_of[x].count(f) for x in labels))
        for label in labels:
            folds_of[label].append(fold_of[take])
    if min(len(set(folds)) for folds in folds_of.values()) < 2:
        return None
    return Folds(recordings, np.array([fold_of[key] for key in keys]), "recordings")


def _by_time(recordings: Sequence[Recording], count: int, window_seconds: float) -> Folds:
    """Cut each labelled span into blocks, and deal a label's blocks out to the folds."""
    blocks, folds = [], []
    dealt: dict[tuple[str, str], int] = defaultdict(int)
    for recording in recordings:
        least_rows = _LEAST_BLOCK_WINDOWS * window_seconds * recording.rate
        for label, rows in recording.spans():
            parts = int(np.clip((rows.stop - rows.start) // max(least_rows, 1), 1, count))
            edges = np.linspace(rows.start, rows.stop, parts + 1).astype(int)
            for part in range(parts):
                blocks.append(replace(recording.rows(slice(*edges[part : part + 2])), emg=None))
                folds.append(dealt[label, recording.position] % count)
                dealt[label, recording.position] += 1
    if short := sorted({label for (label, _), number in dealt.items() if number < 2}):
        raise TooLittleData(
            f"There is too little of {', '.join(short)} to hold any out for validation. Record at "
            f"least {2 * _LEAST_BLOCK_WINDOWS * window_seconds:.0f} s of each; a minute is better."
        )
    return Folds(blocks, np.array(folds), "time blocks")
