"""Finds the repetitions of each gesture in labelled recordings, and the movement that is none."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, to_frames
from anywear.recognisers.gestures.rest import with_rest_after, with_rest_before
from anywear.recognisers.gestures.tables import (
    MAX_GESTURES,
    MAX_POINTS,
    MIN_POINTS,
)
from anywear.recognisers.gestures.trimming import liveliness, movement_in
from anywear.recognisers.tables import refuse_bad_labels
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_core.gestures import FRAMES_PER_STEP, LAG_STEPS, STEP_MS

STEP_SECONDS = STEP_MS / 1000
FEWEST_REPETITIONS, ADVISED_REPETITIONS = 2, 3

_STILL = "no movement"
_TOO_LONG = f"more than {MAX_POINTS * STEP_SECONDS:g} s of movement"
_CALM = 0.5  # rad/s: below this, the accelerometer shows which way is up
_LIVELY = 1.0  # rad/s: above this, a movement is in full swing
_BRIEFEST_SECONDS = 0.15
_MOST_ACCIDENTS = 5
_MOST_NAMED = 5  # of the repetitions that are left out
_MARGIN_STEPS = 1  # of the calm before and after, which belongs to a gesture too
_LAYOUT = "Each file DATA/PERSON/LABEL.N.csv, or each span of a `label` column, is one repetition."


@dataclass(frozen=True, eq=False)
class Span:
    """One labelled repetition."""

    label: str
    start: float  # seconds, as labelled
    end: float
    first: int  # steps of the lesson's frames, without the rest around the movement
    last: int
    flaw: str = ""  # what it holds, if not one gesture


@dataclass(frozen=True, eq=False)
class Lesson:
    """An unbroken stretch of a recording, and the repetitions in it."""

    stretch: Recording
    frames: np.ndarray
    spans: tuple[Span, ...]
    background: np.ndarray  # (step,) True where the wearer is known to make no gesture

    def without(self, unwanted: Collection[Span], as_background: bool = False) -> "Lesson":
        background = self.background.copy()
        for span in self.spans:
            if span in unwanted:
                background[span.first : span.last + 1] = as_background
        spans = tuple(span for span in self.spans if span not in unwanted)
        return replace(self, spans=spans, background=background)


def lessons_in(recordings: Iterable[Recording]) -> list[Lesson]:
    """Refuses recordings that teach nothing, and warns of the parts that are left out."""
    lessons = [lesson_of(part) for each in recordings for part in _stretches(each)]
    no_gestures = _labels_of_no_gesture(lessons)
    for label, flaw in no_gestures.items():
        feedback.warn(
            f"{label!r} is taken for background, not a gesture: its recordings hold {flaw}."
        )
    usable, left_out = [], []
    for lesson in lessons:
        kept = lesson.without([s for s in lesson.spans if s.label in no_gestures], True)
        flawed = [span for span in kept.spans if span.flaw]
        left_out += [(lesson.stretch.source or "the recording", span) for span in flawed]
        usable.append(kept.without(flawed))
    for source, span in left_out[:_MOST_NAMED]:
        feedback.warn(
            f"{span.label!r} at {span.start:.1f} s of {source} is left out: it holds {span.flaw}."
        )
    if len(left_out) > _MOST_NAMED:
        feedback.warn(f"{len(left_out) - _MOST_NAMED} more repetitions are left out.")
    _check_repetitions(Counter(span.label for lesson in usable for span in lesson.spans))
    return usable


def by_label(lessons: Iterable[Lesson]) -> dict[str, list[tuple[Lesson, Span]]]:
    found = defaultdict(list)
    for lesson in lessons:
        for span in lesson.spans:
            found[span.label].append((lesson, span))
    return dict(sorted(found.items()))


def _stretches(recording: Recording) -> Iterator[Recording]:
    if recording.gyro is None:
        raise AnywearError(
            f"{recording.source or 'A recording'} has no gyroscope columns, and gestures are "
            "told by how the sensor turns. Record the gyroscope too."
        )
    return replace(recording, mag=None, emg=None).stretches()


def lesson_of(stretch: Recording) -> Lesson:
    level = liveliness(stretch.accel, stretch.gyro, stretch.rate)
    whole = with_rest_after(with_rest_before(stretch, level[0] < _CALM))
    frames = to_frames(whole)
    background = np.zeros(len(frames) // FRAMES_PER_STEP, bool)
    steps = ((stretch.time - whole.time[0] + FRAME_SECONDS / 2) / STEP_SECONDS).astype(int)
    steps = (steps + LAG_STEPS).clip(0, len(background) - 1)  # of each row
    background[steps[0] : steps[-1] + 1] = True
    # Where a recording is cut in mid-movement, the rest that was added is no part of the gesture.
    bounds = (
        int(steps[0]) + 1 if level[0] > _LIVELY else 0,
        int(steps[-1]) - 1 if level[-1] > _LIVELY else len(background) - 1,
    )
    spans = []
    for label, rows in stretch.spans():
        background[steps[rows.start] : steps[rows.stop - 1] + 1] = False
        moving = movement_in(level[rows], stretch.rate)
        first, last = steps[rows][moving or slice(None)][[0, -1]].tolist()
        margin = max(_MARGIN_STEPS, (MIN_POINTS - (last - first)) // 2)
        if last - first > MIN_POINTS:
            first, last = max(first - margin, bounds[0]), min(last + margin, bounds[1])
        else:
            first, last = first - margin, last + margin
        start, end = stretch.time[rows][[0, -1]].tolist()
        is_still = moving is None or end - start < _BRIEFEST_SECONDS
        flaw = _STILL if is_still else _TOO_LONG if last - first >= MAX_POINTS else ""
        spans.append(Span(label, start, end, first, last, flaw))
    return Lesson(stretch, frames, tuple(spans), background)


def _labels_of_no_gesture(lessons: Sequence[Lesson]) -> dict[str, str]:
    """Those, such as `seated`, that are flawed too often for an accident; and how."""
    found = {}
    for label, examples in by_label(lessons).items():
        flaws = Counter(span.flaw for _, span in examples if span.flaw)
        share = flaws.total() / len(examples)
        if share > 1 / 2 or (share > 1 / 4 and flaws.total() > _MOST_ACCIDENTS):
            found[label] = flaws.most_common(1)[0][0]
    return found


def _check_repetitions(counts: Counter[str]) -> None:
    if not counts:
        raise AnywearError(f"These recordings hold no gesture to learn. {_LAYOUT}")
    if len(counts) > MAX_GESTURES:
        raise AnywearError(
            f"A model holds at most {MAX_GESTURES} gestures, and these recordings have "
            f"{len(counts)} labels. {_LAYOUT}"
        )
    refuse_bad_labels(counts)
    for label, count in counts.items():
        if count < FEWEST_REPETITIONS:
            raise AnywearError(
                f"{label!r} has only one repetition, and needs three. Add more with "
                f"`anywear record --gestures`. {_LAYOUT}"
            )
        if count < ADVISED_REPETITIONS:
            feedback.warn(
                f"{label!r} has only two repetitions. Record a third for it to be reliable."
            )
