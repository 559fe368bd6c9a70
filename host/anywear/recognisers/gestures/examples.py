"""Repetitions as examples. One that is held out is spotted in its own recording."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from anywear.recognisers.gestures.lessons import Lesson, Span, lessons_in
from anywear.recognisers.matching import Trial
from anywear.recognisers.recogniser import Examples
from anywear.recordings.folds import Item
from anywear.recordings.recording import Recording


class GestureExamples(Examples):
    """A lesson's background goes with its first repetition, or is an item of its own."""

    def __init__(self, recordings: Sequence[Recording]) -> None:
        self._lessons = lessons_in(recordings)
        self.items = []
        for lesson in self._lessons:
            person = lesson.stretch.person
            repetitions = [Item(person, span, frozenset({span.label})) for span in lesson.spans]
            self.items += repetitions or [Item(person, lesson, frozenset())]

    def lesson(self, kept: np.ndarray) -> list[Lesson]:
        taught = []
        for lesson, spans, has_background in self._selected(~kept):
            rest = lesson.without(spans)
            taught.append(replace(rest, background=rest.background & (not has_background)))
        return taught

    def trials(self, held: np.ndarray) -> list[Trial]:
        return [
            Trial((lesson.stretch,), (), spans, lesson.without(spans).spans, has_background)
            for lesson, spans, has_background in self._selected(held)
            if spans or has_background
        ]

    def _selected(self, selection: np.ndarray) -> Iterator[tuple[Lesson, list[Span], bool]]:
        """Each lesson, its selected repetitions, and whether its background is selected."""
        parts = {item.take for item in compress(self.items, selection)}
        for lesson in self._lessons:
            first = lesson.spans[0] if lesson.spans else lesson
            yield lesson, [span for span in lesson.spans if span in parts], first in parts
