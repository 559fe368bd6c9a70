"""The walks that show each wearing, where a person's unit stayed put across their recordings."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from anywear.chain.padding import joined
from anywear.chain.windows import filled, labelled_stretches
from anywear.recognisers.matching import Trial
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError

WALKING = "walking"
WALK_SECONDS = 30

_LEAST_SECONDS = 10
_PAUSE_SECONDS = 2  # a long gap, so that no window holds both the walk and what follows

Walks = dict[tuple[str, str], list[Recording]]  # unbroken and unlabelled, by person and position


def walks_in(recordings: Iterable[Recording]) -> Walks:
    walks = defaultdict(list)
    for recording in recordings:
        for label, rows in recording.spans():
            if label == WALKING:
                for walk in replace(recording.rows(rows), labels=None, emg=None).stretches():
                    if walk.duration >= _LEAST_SECONDS:
                        walks[recording.person, recording.position].append(walk)
    return dict(walks)


def require_walks(recordings: Sequence[Recording]) -> Walks:
    walks = walks_in(recordings)
    worn = {(each.person, each.position) for each in recordings if any(each.spans())}
    if lacking := sorted(worn - set(walks)):
        names = [" at ".join(filter(None, each)) or "the wearer" for each in lacking[:5]]
        raise AnywearError(
            f"--same-wearing needs {_LEAST_SECONDS} unbroken seconds labelled {WALKING!r} of each "
            f"person and position, and there are none of {', '.join(names)}. Record half a minute "
            "of it without moving the board, or leave the option out."
        )
    return walks


def excerpt(walks: Sequence[Recording], rng: np.random.Generator | None = None) -> Recording:
    """Half a minute: any, or without a generator the start of the first walk that has as much."""
    if rng is None:
        walk = max(walks, key=lambda each: min(each.duration, WALK_SECONDS))
    else:
        walk = walks[int(rng.integers(len(walks)))]
    rows = round(WALK_SECONDS * walk.rate)
    first = 0 if rng is None else rng.integers(max(1, len(walk) - rows))
    return walk.rows(slice(first, first + rows))


def led_in(walk: Recording, stretch: Recording) -> Recording:
    """The walk, a gap, and then the stretch at its own times."""
    shift = stretch.time[0] - _PAUSE_SECONDS - walk.time[-1]
    return joined(replace(walk, time=walk.time + shift), stretch)


def trials_after_a_walk(recordings: Iterable[Recording], length: int, walks: Walks) -> list[Trial]:
    """All of a person's trials at one position share a draw. The walk itself is not scored."""
    trials = []
    for recording in recordings:
        own = walks.get((recording.person, recording.position))
        if own is None or recording.labels is None:
            continue
        walk, time, labels = excerpt(own), recording.time, recording.labels.copy()
        if recording.source == walk.source:
            labels[(labels == WALKING) & (walk.time[0] <= time) & (time <= walk.time[-1])] = ""
        for stretch in labelled_stretches(replace(recording, labels=labels), length):
            if whole := filled(stretch, length):
                trials.append(Trial((whole,), (walk,), walk=walk))
    return trials
