"""The tasks. Every test recording is rotated at random and given a sensor's errors."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from anywear.chain.field import on_another_sensor
from anywear.evaluation.metrics import summarise
from anywear.evaluation.scoring import Condition, score
from anywear.recognisers.gestures import RECOGNISER as GESTURES
from anywear.recognisers.gestures.fitting import fit
from anywear.recognisers.gestures.lessons import Lesson, lessons_in
from anywear.recognisers.gestures.methods import Method
from anywear.recognisers.gestures.spotting import spot
from anywear.recognisers.gestures.tables import pack
from anywear.recognisers.matching import Trial
from anywear.recognisers.tables import Tables, chain_tables
from anywear.recordings import ReadOptions, load
from anywear.recordings.recording import Recording
from anywear_tools.accuracy.gestures.trials import delays, nearest_label, played_at
from anywear_tools.archives import find_dataset

SPEEDS = (0.7, 1.4)
TRANSITIONS = ("standing_up", "turning", "sitting_down")

# The people on whom the method's constants were chosen.
DEVELOPED_ON = {"s1", "s2", "s3", "p1", "p2", "p3", "p4"} | {f"s{n:02}" for n in range(1, 8)}

Scores = dict[str, list[tuple[str, float]]]  # by task: (person, outcome) for each trial


def utd_mhad(data: Path) -> list[Lesson]:
    return lessons_in(load(find_dataset(data, "utd_mhad")))


def pocket_runs(data: Path) -> list[Lesson]:
    """Walking and sitting are left unlabelled, so they are the background."""
    runs = load(find_dataset(data, "sp_sw_har"), ReadOptions(positions=("pocket",)))
    kept = [
        replace(run, labels=np.where(np.isin(run.labels, TRANSITIONS), run.labels, ""))
        for run in runs
        if run.labels is not None
    ]
    return lessons_in(kept)


def idle_wrists(data: Path) -> list[Recording]:
    """For each of eight people, five minutes of walking and five of sitting."""
    found = load(find_dataset(data, "dsads"), ReadOptions(positions=("right_arm",)))
    wanted = [r for r in found if r.labels is not None and r.labels[0] in ("walking", "sitting")]
    return [replace(recording, mag=None) for recording in wanted]


def same_person(lessons: Sequence[Lesson], method: Method, seeds: range) -> Scores:
    """Each of a person's four trials is held out in turn."""
    scores: Scores = defaultdict(list)
    for person in _people(lessons):
        own = [lesson for lesson in lessons if lesson.stretch.person == person]
        for trial in "1234":
            tables = _taught([one for one in own if one.stretch.take[-1] != trial], method)
            held = [one for one in own if one.stretch.take[-1] == trial]
            for label, recording in _trials(held, seeds):
                scores["same"].append((person, _is_spotted_once(tables, recording, label)))
                scores["same segmented"].append((person, nearest_label(tables, recording) == label))
                scores["delay"] += [(person, delay) for delay in delays(tables, recording)]
            for speed in SPEEDS:
                for label, recording in _trials(held, seeds, speed):
                    scores[f"speed {speed}"].append(
                        (person, _is_spotted_once(tables, recording, label))
                    )
    return scores


def new_person(lessons: Sequence[Lesson], method: Method, seeds: range) -> Scores:
    scores: Scores = defaultdict(list)
    for person, tables, held in _without_each_person(lessons, method):
        for label, recording in _trials(held, seeds):
            scores["new"].append((person, _is_spotted_once(tables, recording, label)))
            scores["new segmented"].append((person, nearest_label(tables, recording) == label))
    return scores


def transitions(lessons: Sequence[Lesson], method: Method, seeds: range) -> tuple[float, float]:
    """F1 for everybody, and for those on whom nothing was chosen."""
    runs = []
    for _, tables, held in _without_each_person(lessons, method):
        trials = [Trial((lesson.stretch,), wanted=lesson.spans) for lesson in held]
        runs += score(GESTURES, tables, trials, [Condition(seed) for seed in seeds])
    untouched = [run for run in runs if run.person not in DEVELOPED_ON]
    return summarise(runs)["f1"], summarise(untouched)["f1"]


def false_events(
    lessons: Sequence[Lesson], idle: Sequence[Recording], method: Method, seeds: range
) -> Scores:
    """Events a minute, for each teacher's 27 gestures on each idle person's ten minutes."""
    scores: Scores = defaultdict(list)
    for teacher in _people(lessons):
        own = [one for one in lessons if one.stretch.person == teacher]
        tables = _taught([one for one in own if one.stretch.take[-1] != "4"], method)
        for wearer in sorted({recording.person for recording in idle}):
            worn = [recording for recording in idle if recording.person == wearer]
            minutes = sum(recording.duration for recording in worn) / 60
            for seed in seeds:
                count = sum(len(spot(tables, on_another_sensor(r, seed))) for r in worn)
                scores["false"].append((wearer, count / minutes))
    return scores


def _people(lessons: Sequence[Lesson]) -> list[str]:
    return sorted({lesson.stretch.person for lesson in lessons})


def _taught(lessons: Sequence[Lesson], method: Method) -> Tables:
    return pack(fit(lessons, method)[1], method.matching) | chain_tables([GESTURES.module])


def _without_each_person(
    lessons: Sequence[Lesson], method: Method
) -> Iterator[tuple[str, Tables, list[Lesson]]]:
    for person in _people(lessons):
        tables = _taught([one for one in lessons if one.stretch.person != person], method)
        yield person, tables, [one for one in lessons if one.stretch.person == person]


def _trials(
    lessons: Sequence[Lesson], seeds: range, speed: float = 1
) -> Iterator[tuple[str, Recording]]:
    for lesson in lessons:
        played = lesson.stretch if speed == 1 else played_at(lesson.stretch, speed)
        label = next(lesson.stretch.spans())[0]
        yield from ((label, on_another_sensor(played, seed)) for seed in seeds)


def _is_spotted_once(tables: Tables, recording: Recording, label: str) -> bool:
    return [event.label for event in spot(tables, recording)] == [label]
