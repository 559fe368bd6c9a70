"""Spans of public recordings, measured by the board's kernels, under the gait network's classes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations, count, islice, permutations
from typing import Any

import numpy as np

from anywear.chain import field
from anywear.chain.augment import restyled
from anywear.chain.frames import to_frames, window_starts
from anywear.chain.jit import jit
from anywear.chain.wearing import Wearing
from anywear.recordings.recording import Recording
from anywear_core.frame import FRAME_INTS
from anywear_core.reference import features as kind
from anywear_core.wearing import PLACES, SPAN_FRAMES, follower, gait
from anywear_core.wearing.fields import SPREAD
from anywear_tools.built_in.shank import GAITS, striding_shank
from anywear_tools.gait.exercises import EXERCISES

NO_GAIT, OTHER_GAIT = 0, 5  # the classes between are level walking at each of PLACES

PLACE_OF = {
    position: place
    for place, positions in {
        "thigh": "thigh pocket front_pocket back_pocket right_leg left_leg",
        "shank": "shank ankle simulated_shank",
        "trunk": "torso chest waist neck",
        "arm": "wrist right_arm left_arm upper_arm hand swinging_hand",
    }.items()
    for position in positions.split()
}
_LEVEL = ("walking", "treadmill_flat")
_OTHER_GAITS = ("running", "jogging", "stairs", "treadmill_inclined", "stepper", "cross_trainer")
_MIXED = ("basketball", "kicking_ball", "moving_in_elevator", "opening_door")  # with some steps
_RHYTHMIC = ("rowing", "cycling", "waving", "clapping", "brushing", "dribbling", "trapezius")

_SPANS = 50  # for each person, position and label; three times as many of the hard ones
_SIMULATED_SPANS, _SIMULATED_SECONDS = 3000, 9
_PIECE_SECONDS = 15
_HOP = 37
_VARIETY, _WIDE_VARIETY = 0.1, 0.25

_OF_ONE = [
    *((which, 0) for which in (kind.DEVIATION, kind.MEAN, kind.COSKEW, kind.KURTOSIS)),
    *((kind.AT_TROUGHS, 0), (kind.AT_PEAKS, 0)),
    *((kind.STEP_SIZE, 1), (kind.STEP_SKEW, 1), (kind.STEP_SKEW, 3)),
    *((kind.CORRELATION, lag) for lag in (2, 4, 7, 10, 14, 19, 25)),
]
_OF_TWO = (kind.CORRELATION, 0), (kind.LEAD, 1), (kind.LEAD, 2), (kind.LEAD, 5)


@cache
def pool(axes: int) -> list[tuple[int, int, int, int]]:
    """The features that a network may choose from."""
    channels = range(gait.LENGTH_CHANNELS + axes)
    return [
        *((which, a, a, lag) for which, lag in _OF_ONE for a in channels),
        *((which, a, b, lag) for which, lag in _OF_TWO for a, b in combinations(channels, 2)),
        *((kind.COSKEW, a, b, 0) for a, b in permutations(channels, 2)),
    ]


def class_of(label: str, position: str) -> int | None:
    if label.startswith(_LEVEL):
        return PLACES.index(PLACE_OF[position]) if position in PLACE_OF else OTHER_GAIT
    if label.startswith(_MIXED):
        return None
    return OTHER_GAIT if label.startswith(_OTHER_GAITS) else NO_GAIT


@dataclass(frozen=True)
class Cell:
    """One person's activity at one position: the spans that would reach each network."""

    person: str
    position: str
    label: str
    rows: dict[int, np.ndarray]  # by the network's axes


def cells_of(recordings: Sequence[Recording], rng: np.random.Generator) -> Iterator[Cell]:
    found: dict[tuple[str, str, str], list[Recording]] = defaultdict(list)
    for recording in recordings:
        for label, rows in recording.spans():
            own = replace(recording, mag=None, labels=None).rows(rows).stretches()
            found[recording.person, recording.position, label] += [
                each for each in own if each.duration > 5
            ]
    for (person, position, label), stretches in found.items():
        which = class_of(label, position)
        if which is not None and stretches:
            is_rare = which not in (NO_GAIT, OTHER_GAIT) or label.startswith(_RHYTHMIC)
            variety = _WIDE_VARIETY if label.startswith(_RHYTHMIC) else _VARIETY
            copies = _copies(stretches, variety, rng)
            yield Cell(person, position, label, _rows(copies, _SPANS * (1 + 2 * is_rare), rng))


def simulated_cells(rng: np.random.Generator) -> Iterator[Cell]:
    """One set has a real shank, and none that may train has a gym."""
    for label in GAITS:
        strides = (striding_shank(label, _SIMULATED_SECONDS, rng) for _ in count())
        yield Cell("", "simulated_shank", label, _rows(strides, _SIMULATED_SPANS, rng))
    for label, make in EXERCISES.items():
        sets = (make(_SIMULATED_SECONDS, rng) for _ in count())
        yield Cell("", "", label, _rows(sets, _SIMULATED_SPANS, rng))


def _copies(
    stretches: list[Recording], variety: float, rng: np.random.Generator
) -> Iterator[Recording]:
    """Endless excerpts, in other styles."""
    while True:
        stretch = stretches[rng.integers(len(stretches))]
        rows = round(_PIECE_SECONDS * stretch.rate)
        first = rng.integers(max(1, len(stretch) - rows))
        yield next(restyled(stretch.rows(slice(first, first + rows)), rng, variety))


def _rows(
    copies: Iterator[Recording], wanted: int, rng: np.random.Generator
) -> dict[int, np.ndarray]:
    """About so many spans, on either side of the body, under the field protocol."""
    found, seen = defaultdict(list), 0
    for copy in islice(copies, wanted // 2):
        if rng.uniform() < 0.5:  # through a point, which the random rotation makes any mirror
            copy = replace(copy, accel=-copy.accel)
        frames = to_frames(field.in_the_field(copy, rng))
        starts = window_starts(len(frames), SPAN_FRAMES, _HOP)
        for axes in (3,) if copy.gyro is None else (3, 6):
            found[axes].append(_measured(frames, starts, axes))
        if (seen := seen + len(starts)) >= wanted:
            break
    return {axes: np.vstack(parts) for axes, parts in found.items()}


def _measured(frames: np.ndarray, starts: np.ndarray, axes: int) -> np.ndarray:
    listing, (state, _, _, scratch) = _buffers(axes)
    rows = np.zeros((len(starts), gait.RHYTHM_FEATURES + len(listing) // 4), np.int32)
    kept = _measure(state, frames.ravel(), starts, axes, listing, scratch, rows)
    return rows[:kept].astype(np.int16)


@cache
def _buffers(axes: int) -> tuple[np.ndarray, Any]:
    return np.array(pool(axes), np.uint8).ravel(), Wearing(axes).parts


@jit
def _measure(
    state: Any, frames: Any, starts: Any, axes: int, listing: Any, scratch: Any, rows: Any
) -> int:
    kept = 0
    for start in starts:
        follower.describe(state, frames, start * FRAME_INTS)
        own = scratch[0], scratch[1], rows[kept], scratch[3], scratch[4]
        if state[SPREAD] >= gait.LEAST_SPREAD:
            kept += gait.measure(state, frames, start * FRAME_INTS, axes, listing, own)
    return kept
