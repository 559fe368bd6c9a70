"""Scores what a walk teaches: the place, and postures."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from anywear.model.prediction import predict
from anywear.recognisers.activity.walks import walks_in
from anywear_tools.accuracy.wearing.trials import Trials
from anywear_tools.gait.examples import PLACE_OF

WALK_SECONDS = 20
POSTURES = ("standing", "sitting", "lying")

_MOST_WALKS = 6  # of one person at one position, so that long recordings do not outweigh the rest
_SLACK_SECONDS = 0.2  # for trials of a nominal 20 s
_WORDS = {"thigh": ("standing", "resting", "resting"), "trunk": ("upright", "upright", "lying")}


def places_said(trials: Trials, source: str) -> Iterator[tuple[str, str]]:
    """The true place and `worn_at`, for a board that has seen nothing but 20 s of walking."""
    for (_, position), walks in walks_in(trials.recordings(source)).items():
        pieces = [
            walk.rows((start <= walk.time) & (walk.time < start + WALK_SECONDS))
            for walk in walks
            for start in np.arange(
                walk.time[0], walk.time[-1] - WALK_SECONDS + _SLACK_SECONDS, WALK_SECONDS
            )
        ]
        for piece in pieces[:_MOST_WALKS] if position in PLACE_OF else ():
            for copy in trials.worn(piece):
                yield PLACE_OF[position], predict(trials.model, copy)[-1].worn_at


def posture_recalls(trials: Trials, source: str, *positions: str) -> dict[str, float]:
    """Only the word that the true place should give is right. Saying nothing is wrong."""
    words = dict(zip(POSTURES, _WORDS[PLACE_OF[positions[0]]], strict=True))
    recordings = [
        each
        for each in trials.recordings(source, *positions)
        if any(label == "walking" or _posture_of(label) for label, _ in each.spans())
    ]
    return _recalls(
        (posture, window.posture == words[posture])
        for label, window in trials.after_a_walk(recordings)
        if (posture := _posture_of(label))
    )


def diary_recalls(trials: Trials) -> dict[str, float]:
    """Label and posture together on selfBACK's thigh, in the classes of a research diary.

    Stairs are one class, walking is at three speeds, and sitting and lying pass for each other.
    """
    words = dict(zip(POSTURES, _WORDS["thigh"], strict=True))
    found = []
    for label, window in trials.after_a_walk(trials.recordings("selfback", "thigh")):
        truth = label.partition("_")[0]
        if truth in words:
            found.append((truth, (window.label, window.posture) == ("still", words[truth])))
        else:
            found.append((truth, window.label.partition("_")[0] == truth))
    return _recalls(found)


def _posture_of(label: str) -> str:
    return "lying" if label.startswith("lying") else label if label in POSTURES else ""


def _recalls(marks: Iterable[tuple[str, bool]]) -> dict[str, float]:
    by_class = defaultdict(list)
    for truth, is_right in marks:
        by_class[truth].append(is_right)
    return {truth: float(np.mean(own)) for truth, own in by_class.items()}
