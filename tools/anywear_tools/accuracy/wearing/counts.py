"""Scores steps and repetitions against the counts that came with the recordings."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from anywear.model.following import Totals, count
from anywear.recordings.recording import Recording
from anywear_tools.accuracy.wearing.trials import Trials
from anywear_tools.archives import find_dataset
from anywear_tools.built_in.sources import HAND_WORK


class Counted(NamedTuple):
    label: str
    position: str
    minutes: float
    found: Totals
    truth: int  # steps or repetitions, whichever the set counts


def counted(trials: Trials, source: str) -> Iterator[Counted]:
    """Each file is a wearing of its own."""
    with (find_dataset(trials.folder, source) / "counts.csv").open(encoding="utf-8") as file:
        truths = {Path(row["file"]).parts: int(row["count"]) for row in csv.DictReader(file)}
    for recording in trials.recordings(source):
        yield from _counts(trials, recording, truths[Path(recording.source).parts[-2:]])


def counted_in_hand_work(trials: Trials) -> Iterator[Counted]:
    for recording in trials.recordings("wisdm"):
        if _label_of(recording) in HAND_WORK:
            yield from _counts(trials, recording, 0)


def _counts(trials: Trials, recording: Recording, truth: int) -> Iterator[Counted]:
    known = _label_of(recording), recording.position, recording.duration / 60
    return (Counted(*known, count(trials.model, copy), truth) for copy in trials.worn(recording))


def _label_of(recording: Recording) -> str:
    return next(recording.spans())[0]
