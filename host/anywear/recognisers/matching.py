"""Test recordings, and the pairing of their true labels with a recogniser's results."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from anywear.recognisers.results import Prediction
from anywear.recordings.recording import Recording
from anywear_core.activity import UNKNOWN
from anywear_core.resample import RATE_HZ


class Repetition(Protocol):
    @property
    def label(self) -> str: ...
    @property
    def start(self) -> float: ...
    @property
    def end(self) -> float: ...


@dataclass(frozen=True)
class Trial:
    """One unbroken stretch of each unit. Windows are scored by its labels, events by `wanted`."""

    take: tuple[Recording, ...]
    sources: tuple[Recording, ...] = ()  # what each was cut from: its parts share a field draw
    wanted: Sequence[Repetition] = ()
    taught: Sequence[Repetition] = ()  # in the same stretch; events in these do not count
    has_background: bool = True  # whether events outside all repetitions count, as false ones
    walk: Recording | None = None  # comes first, in the same wearing


class Pair(NamedTuple):
    truth: str  # "" for an event where there was none
    given: int | None  # which prediction; None for a repetition that was missed
    is_right: bool


def match_windows(trial: Trial, windows: Sequence[Prediction]) -> list[Pair]:
    """Each window that a label covers. `unknown` is never right."""
    from anywear.chain.windows import window_labels

    if not windows:
        return []
    stretch = trial.take[0]
    starts = np.array([round((each.start - stretch.time[0]) * RATE_HZ) for each in windows])
    length = round(max(each.end - each.start for each in windows) * RATE_HZ)
    truths = enumerate(window_labels(stretch, starts, length))
    return [Pair(truth, at, truth == windows[at].label != UNKNOWN) for at, truth in truths if truth]


def match_events(trial: Trial, events: Sequence[Prediction]) -> list[Pair]:
    """A repetition is right if it holds the middle of one event, with its label, and no other."""

    def within(span: Repetition) -> list[int]:
        return [
            at for at, e in enumerate(events) if span.start <= (e.start + e.end) / 2 <= span.end
        ]

    pairs, seen = [], {at for span in trial.taught for at in within(span)}
    for span in trial.wanted:
        inside = sorted(within(span), key=lambda at: events[at].label != span.label)
        is_right = [events[at].label for at in inside] == [span.label]
        pairs.append(Pair(span.label, inside[0] if inside else None, is_right))
        pairs += [Pair("", at, False) for at in inside[1:]]
        seen.update(inside)
    outside = [at for at in range(len(events)) if at not in seen and trial.has_background]
    return pairs + [Pair("", at, False) for at in outside]
