"""Cross-validates gesture spotting: by person where there are several, or else by repetition."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.chain import field
from anywear.recognisers.gestures.fitting import fit
from anywear.recognisers.gestures.lessons import Lesson, Span, by_label
from anywear.recognisers.gestures.methods import Method
from anywear.recognisers.gestures.scoring import Tally, holds
from anywear.recognisers.gestures.spotting import spot
from anywear.recognisers.gestures.tables import pack
from anywear.recordings.recording import Recording
from anywear.support import feedback


@dataclass(frozen=True)
class _Fold:
    """What is held out: repetitions, and the background of whole lessons."""

    spans: set[Span]
    lessons: set[Lesson]

    def taught(self, lesson: Lesson) -> Lesson:
        kept = lesson.without(self.spans)
        if lesson in self.lessons:
            return replace(kept, background=np.zeros_like(kept.background))
        return kept


def on_another_sensor(recording: Recording, seed: int) -> Recording:
    """Rotated at random, and given the field protocol's sensor errors."""
    rng = field.draw_for(recording, seed)
    return field.with_sensor_errors(field.rotated(recording, Rotation.random(None, rng)), rng)


def cross_validate(
    lessons: Sequence[Lesson],
    method: Method,
    budget_bytes: int | None = None,
    most_folds: int = 20,
    seeds: int = 3,
) -> dict[str, Any]:
    """Spots each held-out repetition in its own recording. Counts are summed over the seeds."""
    by_person = _folds_by_person(lessons, most_folds)
    folds = by_person or _folds_by_repetition(lessons, most_folds)
    tally = Tally()
    for fold in feedback.progress(folds, "Validating", len(folds)):
        taught = [fold.taught(lesson) for lesson in lessons]
        tables = pack(fit(taught, method, budget_bytes)[1], method.matching)
        for lesson in lessons:
            held = [span for span in lesson.spans if span in fold.spans]
            others = [span for span in lesson.spans if span not in fold.spans]
            for seed in range(seeds if held or lesson in fold.lessons else 0):
                events = spot(tables, on_another_sensor(lesson.stretch, seed))
                if lesson not in fold.lessons:  # another fold answers for its background
                    events = [e for e in events if any(holds(span, e) for span in held)]
                tally.add(held, [e for e in events if not any(holds(s, e) for s in others)])
    held_out = "person" if by_person else "repetition"
    return {"held_out": held_out, "folds": len(folds), "seeds": seeds} | tally.figures()


def _folds_by_person(lessons: Sequence[Lesson], most: int) -> list[_Fold]:
    """Empty unless every gesture can be learnt from people other than those held out."""
    people = sorted({lesson.stretch.person for lesson in lessons})
    folds, examples = [], by_label(lessons)
    for index in range(min(most, len(people))):
        held = {lesson for lesson in lessons if lesson.stretch.person in people[index::most]}
        if any(all(lesson in held for lesson, _ in found) for found in examples.values()):
            return []
        folds.append(_Fold({span for lesson in held for span in lesson.spans}, held))
    return folds


def _folds_by_repetition(lessons: Sequence[Lesson], most: int) -> list[_Fold]:
    examples = by_label(lessons).values()
    count = min(most, max(map(len, examples)))
    turn = {span: i % count for found in examples for i, (_, span) in enumerate(found)}
    lesson_turn = {
        lesson: turn[lesson.spans[0]] if lesson.spans else index % count
        for index, lesson in enumerate(lessons)
    }
    return [
        _Fold(
            {span for span in turn if turn[span] == fold},
            {lesson for lesson in lessons if lesson_turn[lesson] == fold},
        )
        for fold in range(count)
    ]
