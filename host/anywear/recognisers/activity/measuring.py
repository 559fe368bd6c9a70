"""The table that classifiers learn from: every pool feature of many augmented windows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, fields, replace

import numpy as np

from anywear.chain import field
from anywear.chain.augment import Performance, drawn_style
from anywear.chain.frames import FRAME_SECONDS, to_frames, window_starts
from anywear.chain.wearing import Wearing, at_rest
from anywear.chain.windows import Windows, filled, labelled_stretches, windows_of
from anywear.recognisers.activity.plan import Plan
from anywear.recognisers.activity.walks import Walks, excerpt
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
_AFTER_A_WALK, _AFTER_A_PAUSE = 0.6, 0.75  # shares of the copies, and of those
_TRAINING_DRAWS = 1000  # keeps training's random numbers apart from those of the tests


@dataclass(frozen=True)
class FeatureTable:
    features: np.ndarray  # (window, pool feature) int16
    classes: np.ndarray  # indices into the plan's labels
    recordings: np.ndarray  # index of the recording
    seconds: np.ndarray  # roughly where in that recording
    is_at_rest: np.ndarray

    def __len__(self) -> int:
        return len(self.classes)


def measure(
    recordings: Sequence[Recording], plan: Plan, walks: Walks | None = None
) -> FeatureTable:
    """Copies are made until each person's activity has its share of windows.

    A recording's examples hold nothing of any other's label, so folds can share one table.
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
    size = -(-len(recordings) // _JOBS)
    worn = [
        (at, each, (walks or {}).get((each.person, each.position), []))
        for at, each in enumerate(recordings)
    ]
    batches = [(worn[at : at + size], copies, plan) for at in range(0, len(worn), size)]
    examples = _joined(list(in_parallel(_examples_of, batches, "Measuring", plan.jobs)), plan)
    if lost := [plan.labels[n] for n in np.setdiff1d(range(len(plan.labels)), examples.classes)]:
        raise AnywearError(
            f"No unbroken stretch of {', '.join(lost)} fills a window of {window_seconds:g} s. "
            "Record more of it, or choose a shorter --window."
        )
    return examples


def _examples_of(
    numbered: Sequence[tuple[int, Recording, list[Recording]]],
    copies: dict[Cell, float],
    plan: Plan,
) -> FeatureTable:
    parts = []
    for number, recording, walks in numbered:
        rng = field.draw_for(recording, _TRAINING_DRAWS, plan.recipe.seed)
        for stretch in labelled_stretches(on_axes(recording, plan.transform.axes), plan.length):
            for piece in _pieces(stretch, plan.length):
                cells = [(piece.person, piece.position, label) for label, _ in piece.spans()]
                wanted = max((copies.get(cell, 1) for cell in cells), default=0)
                offset = piece.time[0] - recording.time[0]
                parts += [
                    replace(
                        part, recordings=part.recordings + number, seconds=part.seconds + offset
                    )
                    for part in _copies_of(piece, walks, wanted, plan, rng)
                ]
    return _joined(parts, plan)


def _pieces(stretch: Recording, length: int) -> Iterator[Recording]:
    """Equal pieces that overlap by half a window."""
    count = max(1, round(stretch.duration / _PIECE_SECONDS))
    overlap = round(length * FRAME_SECONDS * stretch.rate / 2)
    edges = np.linspace(0, len(stretch), count + 1).astype(int)
    return (stretch.rows(slice(edges[at], edges[at + 1] + overlap)) for at in range(count))


def _copies_of(
    piece: Recording, walks: list[Recording], wanted: float, plan: Plan, rng: np.random.Generator
) -> Iterator[FeatureTable]:
    """`wanted` counts copies whose windows do not overlap. Overlap is the cheaper way to more."""
    length, chain = plan.length, plan.chain
    hop = plan.hop if wanted >= 2 else length
    count = max(1, round(wanted * hop / length)) if wanted else 0
    performance = Performance(piece)
    for _ in range(count):
        style = drawn_style(rng, plan.variety)
        copy = filled(performance.styled(*style), length, rng.uniform(0.1, 0.9))
        if copy is None:
            continue
        # A transform that depends on the mounting is for a unit that is always worn one way.
        is_invariant = "rotation" in plan.transform.invariant
        walk = None
        if walks and rng.uniform() < _AFTER_A_WALK:  # by the same wearer, under the same draw
            walk = Performance(on_axes(excerpt(walks, rng), plan.transform.axes)).styled(*style)
            walk = field.in_the_field(walk, deepcopy(rng))
        copy = (field.in_the_field if is_invariant else field.with_sensor_errors)(copy, rng)
        spare = int(copy.duration / FRAME_SECONDS) - length - 1
        skip = int(rng.integers(max(1, min(hop, spare))))
        windows = windows_of(copy, plan.transform.estimator, length, hop, skip)
        kept = windows.labels != ""
        starts = windows.starts[kept]
        features = chain.features(windows.frames, starts)
        if plan.worn_pool:
            worn = _worn_features(windows, walk, plan.worn_pool.listing, plan, rng)
            features = np.hstack([features, worn[kept]])
        yield FeatureTable(
            features.astype(np.int16),
            np.array([plan.labels.index(label) for label in windows.labels[kept]], int),
            np.zeros(len(starts), int),
            starts * FRAME_SECONDS,
            at_rest(windows.frames, starts, length, plan.transform.axes),
        )


def _worn_features(
    windows: Windows, walk: Recording | None, listing: bytes, plan: Plan, rng: np.random.Generator
) -> np.ndarray:
    """As a board would measure them, after whatever came before the windows.

    Without a walk that is nothing, or more of the same: a gait then becomes its own reference.
    """
    wearing, length = Wearing(plan.transform.axes, listing, plan.length), plan.length
    if walk is not None or rng.uniform() < 0.5:
        frames = windows.frames if walk is None else to_frames(walk)
        wearing.follow(frames, window_starts(len(frames), length, plan.hop) + length)
        if walk is not None and rng.uniform() < _AFTER_A_PAUSE:
            wearing.restart()
    return wearing.follow(windows.frames, windows.starts + length).features


def _joined(parts: list[FeatureTable], plan: Plan) -> FeatureTable:
    nothing = np.zeros(0, int)
    empty = FeatureTable(
        np.zeros((0, len(plan.mirror_signs)), np.int16), nothing, nothing, nothing, nothing > 0
    )
    columns = [
        [getattr(part, each.name) for part in (empty, *parts)] for each in fields(FeatureTable)
    ]
    return FeatureTable(*map(np.concatenate, columns))
