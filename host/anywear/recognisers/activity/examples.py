"""Labelled recordings as examples of activities: each recording is held out whole."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import Self

import numpy as np

from anywear.chain.frames import FRAME_SECONDS
from anywear.chain.windows import filled, labelled_stretches
from anywear.recognisers.activity.fit import Lesson
from anywear.recognisers.activity.measuring import FeatureTable, measure
from anywear.recognisers.activity.plan import Plan
from anywear.recognisers.activity.rows import Origins
from anywear.recognisers.activity.walks import Walks, require_walks, trials_after_a_walk
from anywear.recognisers.matching import Trial
from anywear.recognisers.recogniser import Examples
from anywear.recordings.folds import in_blocks, items_of
from anywear.recordings.recording import Recording


class ActivityExamples(Examples):
    def __init__(
        self, recordings: Sequence[Recording], plan: Plan, walks: Walks | None = None
    ) -> None:
        self.recordings, self.plan = recordings, plan
        self.walks = walks or (require_walks(recordings) if plan.recipe.same_wearing else {})
        self.items, self.notes, self.is_small = items_of(recordings), plan.notes, plan.jobs == 1

    @cached_property
    def table(self) -> FeatureTable:
        return measure(self.recordings, self.plan, self.walks)

    def lesson(self, kept: np.ndarray) -> Lesson:
        numbers = np.flatnonzero(kept[self.table.recordings])
        return Lesson(self.table, numbers, Origins.of(self.recordings), self.plan)

    def trials(self, held: np.ndarray) -> list[Trial]:
        recordings, length = list(compress(self.recordings, held)), self.plan.length
        return window_trials(recordings, length) + trials_after_a_walk(
            recordings, length, self.walks
        )

    def in_blocks(self, count: int) -> Self:
        seconds = self.plan.length * FRAME_SECONDS
        return type(self)(in_blocks(self.recordings, count, seconds), self.plan, self.walks)


def window_trials(recordings: Iterable[Recording], length: int) -> list[Trial]:
    """The labelled stretches that fill a window of so many frames, if need be with rest."""
    return [
        Trial((whole,), (recording,))
        for recording in recordings
        for stretch in labelled_stretches(recording, length)
        if (whole := filled(stretch, length))
    ]
