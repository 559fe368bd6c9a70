"""Runs exported tables over test recordings, through the recogniser's own `predict`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from anywear.chain.field import draw_for
from anywear.recognisers.activity.walks import led_in
from anywear.recognisers.matching import Trial
from anywear.recognisers.recogniser import Recogniser
from anywear.recognisers.results import Answer, Prediction
from anywear.recognisers.tables import Tables, with_sensors_of
from anywear.recordings.recording import Recording

_MISSED = Prediction(np.nan, np.nan, "", 0)
_ROUNDING_SECONDS = 0.001


@dataclass(frozen=True)
class Condition:
    """As recorded, or one seed of the recogniser's protocol."""

    seed: int | None = None
    slide_metres: float | None = None  # in place of the drawn distance
    interchanged: bool = False  # simultaneous units swap places at random
    after_a_walk: bool = False


@dataclass(frozen=True)
class Run:
    """One trial under one condition: an entry for each window, repetition or false event."""

    condition: Condition
    person: str
    position: str
    source: str
    truth: np.ndarray  # of str; "" for a false event
    right: np.ndarray
    plain: Sequence[Prediction]  # with the label "" for a missed repetition
    smoothed: np.ndarray  # of str
    placed: float | None = None  # the share of units that were located rightly, if any were
    labels: Sequence[str] = ()
    probabilities: np.ndarray | None = None  # (entry, label) in Q15

    @property
    def predicted(self) -> np.ndarray:
        return np.array([each.label for each in self.plain], object)


def score(
    recogniser: Recogniser, tables: Tables, trials: Iterable[Trial], tested: Sequence[Condition]
) -> list[Run]:
    runs = (
        _run(recogniser, tables, trial, condition)
        for trial in trials
        for condition in tested
        if (len(trial.take) > 1 or not condition.interchanged)
        and condition.after_a_walk == (trial.walk is not None)
    )
    return [run for run in runs if len(run.truth)]


def _run(recogniser: Recogniser, tables: Tables, trial: Trial, condition: Condition) -> Run:
    take, positions = _worn(recogniser, tables, trial, condition)
    answer = recogniser.predict(tables, take)
    answer = answer if trial.walk is None else _from(trial.take[0].time[0], answer)
    pairs, first = recogniser.match(trial, answer.plain), trial.take[0]
    plain, smoothed = (
        [_MISSED if pair.given is None else found[pair.given] for pair in pairs]
        for found in (answer.plain, answer.smoothed)
    )
    is_located = answer.locates and bool(pairs)
    rows = answer.probabilities
    return Run(
        condition,
        first.person,
        "+".join(unit.position for unit in trial.take),
        first.source,
        truth=np.array([pair.truth for pair in pairs], object),
        right=np.array([pair.is_right for pair in pairs], bool),
        plain=plain,
        smoothed=np.array([each.label for each in smoothed], object),
        placed=np.equal([p.positions for p in plain], positions).mean() if is_located else None,
        labels=answer.labels,
        probabilities=None if rows is None else rows[[pair.given or 0 for pair in pairs]],
    )


def _from(seconds: float, answer: Answer) -> Answer:
    first = sum(each.start < seconds - _ROUNDING_SECONDS for each in answer.plain)
    rows = None if answer.probabilities is None else answer.probabilities[first:]
    return replace(
        answer, plain=answer.plain[first:], smoothed=answer.smoothed[first:], probabilities=rows
    )


def _worn(
    recogniser: Recogniser, tables: Tables, trial: Trial, condition: Condition
) -> tuple[list[Recording], list[str]]:
    """The units as the recogniser gets them, and where each truly is."""
    take = [with_sensors_of(tables, unit) for unit in trial.take]
    positions = [unit.position for unit in take]
    if trial.walk is not None:
        take = [led_in(trial.walk, unit) for unit in take]
    if condition.seed is None:
        return take, positions
    # A fresh generator gives every stretch of a recording the same draw.
    draws = [draw_for(source, condition.seed) for source in trial.sources or take]
    take = [
        recogniser.on_a_stranger(unit, draw, condition.slide_metres)
        for unit, draw in zip(take, draws, strict=True)
    ]
    order = draws[0].permutation(len(take)) if condition.interchanged else range(len(take))
    worn = [replace(take[at], position=name) for at, name in zip(order, positions, strict=True)]
    return worn, [positions[at] for at in order]
