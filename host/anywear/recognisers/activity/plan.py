"""Settles a recipe's open choices from the data, and refuses data that cannot train a model."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, WindowChain
from anywear.chain.padding import MIN_PADDED_SECONDS
from anywear.chain.transforms import ROTATION, Transform, deployable_transform
from anywear.classifiers import deployable_classifier
from anywear.recognisers.activity import checks
from anywear.recognisers.activity.everyday import METHODS, OTHER
from anywear.recognisers.activity.pool import Pool, bearing_pool, pool_for
from anywear.recognisers.recipe import USUAL_VARIETY, Recipe
from anywear.recognisers.tables import refuse_bad_labels
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError
from anywear_core.wearing import bearing

_WINDOW_FRAMES = (125, 100, 75, 50, 25)
_LONGEST_HOP = 62  # frames: a label at least every 2.5 s
_SMALL_DATA_SECONDS = 1200  # below this, starting processes costs more than it saves


@dataclass(frozen=True)
class Plan:
    recipe: Recipe
    labels: tuple[str, ...]
    transform: Transform
    length: int  # of a window, in frames
    pool: Pool
    variety: float
    jobs: int
    notes: tuple[str, ...] = ()

    @property
    def hop(self) -> int:
        return min(_LONGEST_HOP, self.length * 5 // 8)

    @property
    def chain(self) -> WindowChain:
        return WindowChain(self.transform.module, self.length, self.pool.listing)

    @cached_property
    def worn_pool(self) -> Pool | None:
        """Its features follow those of `pool`, after the leading ones of `wearing/bearing.py`."""
        return bearing_pool(self.transform.axes, self.length) if self.recipe.same_wearing else None

    @cached_property
    def mirror_signs(self) -> np.ndarray:
        """For every column of the examples."""
        if not self.worn_pool:
            return self.pool.mirror_signs
        leading = np.ones(bearing.LEADING, np.int16)
        leading[:3] = self.worn_pool.mirror_signs[:3]  # they are means too
        return np.concatenate([self.pool.mirror_signs, leading, self.worn_pool.mirror_signs])


def make_plan(recordings: Sequence[Recording], recipe: Recipe) -> Plan:
    spans = span_seconds(recordings)
    _check_labels(spans, recipe.background)
    if recipe.classifier:
        deployable_classifier(recipe.classifier)
    transform, notes = _choose_transform([r for r in recordings if any(r.spans())], recipe)
    length = _choose_length(spans, recipe.window_seconds)
    if brief := [name for name in spans if _typical(spans[name]) < length * FRAME_SECONDS / 2]:
        notes.append(
            f"Shorter than half a window: {', '.join(sorted(brief))}. "
            "For single movements, `--gestures` does better."
        )
    is_small = sum(map(sum, spans.values())) < _SMALL_DATA_SECONDS
    jobs = 1 if is_small else recipe.jobs
    pool = pool_for(transform, length)
    if recipe.mirror and not pool.odd_channels:
        raise AnywearError("--mirror works with the default method only. Leave one of them out.")
    if recipe.same_wearing and ROTATION not in transform.invariant:
        raise AnywearError(
            f"--same-wearing is for a board that may be worn any way round, which {transform.name} "
            "does not allow. Leave one of them out."
        )
    if recipe.background and transform.name not in METHODS:
        raise AnywearError(
            "--background works with the default method only. Leave one of them out."
        )
    # The fewer people there are, the more their copies must stand in for others.
    people = len({recording.person for recording in recordings})
    fitting = max(USUAL_VARIETY, 0.04 + 0.1 / people)
    variety = fitting if recipe.variety is None else recipe.variety
    return Plan(recipe, tuple(sorted(spans)), transform, length, pool, variety, jobs, tuple(notes))


def span_seconds(recordings: Sequence[Recording]) -> dict[str, list[float]]:
    """How long each labelled span lasts, by label."""
    spans = defaultdict(list)
    for recording in recordings:
        for label, rows in recording.spans():
            spans[label].append((rows.stop - rows.start) / (recording.rate or np.inf))
    return spans


def _check_labels(spans: dict[str, list[float]], background: bool) -> None:
    count = len(spans) + (background and OTHER not in spans)
    if count < 2:
        found = f"only {next(iter(spans))!r}" if spans else "no labels"
        raise AnywearError(
            f"Training needs at least two activities, and these recordings hold {found}. "
            "Name the files DATA/PERSON/LABEL.csv, or give them a `label` column."
        )
    if count > checks.MAX_CLASSES:
        raise AnywearError(
            f"The recordings hold {count} labels, and a model takes {checks.MAX_CLASSES}. "
            "Merge some; `anywear inspect` lists them."
        )
    refuse_bad_labels(spans)
    for label, seconds in spans.items():
        if max(seconds) < MIN_PADDED_SECONDS:
            raise AnywearError(
                f"{label!r} never lasts {MIN_PADDED_SECONDS} s, which is too short to learn. "
                "Record about a minute of it, or remove it."
            )


def _choose_transform(
    recordings: Sequence[Recording], recipe: Recipe
) -> tuple[Transform, list[str]]:
    without_gyro = [recording for recording in recordings if recording.gyro is None]
    notes = []
    if recipe.accel_only or without_gyro:
        axes = 3
        if not recipe.accel_only:
            subject = "The recordings have" if len(without_gyro) == len(recordings) else ""
            subject = subject or f"{without_gyro[0].source or 'A recording'} has"
            notes.append(f"{subject} no gyroscope, so the model uses the accelerometer alone.")
    else:
        axes = 9 if all(recording.mag is not None for recording in recordings) else 6
    name = recipe.method or "levelled"
    transform = deployable_transform("levelled-accel" if (name, axes) == ("levelled", 3) else name)
    # The field reaches a model only through a method that cannot do without it.
    return transform.on(min(axes, 6) if transform.any_axes else axes), notes


def _choose_length(spans: dict[str, list[float]], seconds: float | None) -> int:
    """The longest window that the spans of at least half the labels fill."""
    if seconds is not None:
        return window_frames(seconds)
    typical = np.median([_typical(each) for each in spans.values()]) / FRAME_SECONDS
    return next((n for n in _WINDOW_FRAMES if n <= typical + 1), _WINDOW_FRAMES[-1])


def window_frames(seconds: float) -> int:
    frames = round(seconds / FRAME_SECONDS)
    if not checks.MIN_WINDOW_FRAMES <= frames <= checks.MAX_WINDOW_FRAMES:
        raise AnywearError(f"A window of {seconds:g} s is not possible. Choose from 1 to 5 s.")
    return frames


def _typical(seconds: list[float]) -> float:
    """The length of the span in which the median second lies."""
    ordered = np.sort(seconds)
    return float(ordered[np.searchsorted(ordered.cumsum(), ordered.sum() / 2)])
