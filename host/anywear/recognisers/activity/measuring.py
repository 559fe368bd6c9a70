"""The table that classifiers learn from: every pool feature of many augmented windows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import islice

import numpy as np

from anywear.chain import field
from anywear.chain.augment import restyled
from anywear.chain.frames import FRAME_SECONDS
from anywear.chain.windows import filled, labelled_stretches, windows_of
from anywear.recognisers.activity.plan import Plan
from anywear.recordings.recording import Recording, on_axes
from anywear.support.errors import AnywearError
from anywear.support.parallel import in_parallel

Cell = tuple[str, str, str]  # person, position, label

_PIECE_SECONDS = 30  # each piece of each copy gets its own draw
_WINDOWS_IN_ALL = 120_000
_WINDOWS_PER_CELL = (60, 700)
_WINDOWS_OF_LITTLE_DATA = 10_000
_COPIES = (12, 48)  # at most; the less data there is, the more
_JOBS = 40
_TRAINING_DRAWS = 1000  # keeps training's random numbers apart from those of the tests


@dataclass(frozen=True)
class FeatureTable:
    features: np.ndarray  # (window, pool feature) int16
    classes: np.ndarray  # indices into the plan's labels
    recordings: np.ndarray  # index of the recording
    seconds: np.ndarray  # roughly where in that recording

    def __len__(self) -> int:
        return len(self.classes)


def measure(recordings: Sequence[Recording], plan: Plan) -> FeatureTable:
    """Copies are made until each person's activity has its share of windows.

    A recording's examples hold nothing of any other, so folds can share one table.
    """
    seconds: Counter[Cell] = Counter()
    for recording in recordings:
        for label, rows in recording.spans():
            cell = recording.person, recording.position, label
            seconds[cell] += int(np.ceil((rows.stop - rows.start) / (recording.rate or np.inf)))
    share = np.clip(_WINDOWS_IN_ALL / len(seconds), *_WINDOWS_PER_CELL)
    window_seconds = plan.length * FRAME_SECONDS
    most = np.clip(_WINDOWS_OF_LITTLE_DATA * window_seconds / max(seconds.total(), 1), *_COPIES)
    copies = {cell: min(share * window_seconds / max(s, 1), most) for cell, s in seconds.items()}
    numbered = list(enumerate(recordings))
    size = -(-len(numbered) // _JOBS)
    batches = [(numbered[at : at + size], copies, plan) for at in range(0, len(numbered), size)]
    examples = _joined(list(in_parallel(_examples_of, batches, "Measuring", plan.jobs)), plan)
    if lost := [plan.labels[n] for n in np.setdiff1d(range(len(plan.labels)), examples.classes)]:
        raise AnywearError(
            f"No unbroken stretch of {', '.join(lost)} fills a window of {window_seconds:g} s. "
            "Record more of it, or choose a shorter --window."
        )
    return examples


def _examples_of(
    numbered: Sequence[tuple[int, Recording]], copies: dict[Cell, float], plan: Plan
) -> FeatureTable:
    parts = []
    for number, recording in numbered:
        rng = field.draw_for(recording, _TRAINING_DRAWS, plan.recipe.seed)
        for stretch in labelled_stretches(on_axes(recording, plan.transform.axes), plan.length):
            for piece in _pieces(stretch, plan.length):
                cells = [(piece.person, piece.position, label) for label, _ in piece.spans()]
                wanted = max((copies.get(cell, 1) for cell in cells), default=0)
                offset = piece.time[0] - recording.time[0]
                parts += [
                    FeatureTable(features, classes, np.full(len(classes), number), offset + seconds)
                    for features, classes, seconds in _copies_of(piece, wanted, plan, rng)
                ]
    return _joined(parts, plan)


def _pieces(stretch: Recording, length: int) -> Iterator[Recording]:
    """Equal pieces that overlap by half a window."""
    count = max(1, round(stretch.duration / _PIECE_SECONDS))
    overlap = round(length * FRAME_SECONDS * stretch.rate / 2)
    edges = np.linspace(0, len(stretch), count + 1).astype(int)
    return (stretch.rows(slice(edges[at], edges[at + 1] + overlap)) for at in range(count))


def _copies_of(
    piece: Recording, wanted: float, plan: Plan, rng: np.random.Generator
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """`wanted` counts copies whose windows do not overlap. Overlap is the cheaper way to more."""
    length, chain = plan.length, plan.chain
    hop = plan.hop if wanted >= 2 else length
    count = max(1, round(wanted * hop / length)) if wanted else 0
    for styled in islice(restyled(piece, rng, plan.variety), count):
        copy = filled(styled, length, rng.uniform(0.1, 0.9))
        if copy is None:
            continue
        # A transform that depends on the mounting is for a unit that is always worn one way.
        is_invariant = "rotation" in plan.transform.invariant
        copy = (field.in_the_field if is_invariant else field.with_sensor_errors)(copy, rng)
        spare = int(copy.duration / FRAME_SECONDS) - length - 1
        skip = int(rng.integers(max(1, min(hop, spare))))
        windows = windows_of(copy, plan.transform.estimator, length, hop, skip)
        kept = windows.labels != ""
        yield (
            chain.features(windows.frames, windows.starts[kept]).astype(np.int16),
            np.array([plan.labels.index(label) for label in windows.labels[kept]], int),
            windows.starts[kept] * FRAME_SECONDS,
        )


def _joined(parts: list[FeatureTable], plan: Plan) -> FeatureTable:
    nothing = np.zeros(0, int)
    empty = FeatureTable(
        np.zeros((0, len(plan.pool.features)), np.int16), nothing, nothing, nothing
    )
    columns = [
        [getattr(part, each.name) for part in (empty, *parts)] for each in fields(FeatureTable)
    ]
    return FeatureTable(*map(np.concatenate, columns))
