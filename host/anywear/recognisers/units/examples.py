"""Examples of activities, with the pool's features of every unit side by side."""

from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from typing import NamedTuple, Self

import numpy as np

from anywear.chain.frames import FRAME_SECONDS
from anywear.chain.scenes import labelled_scenes, training_copy
from anywear.chain.windows import windows_of
from anywear.recognisers.activity.examples import ActivityExamples
from anywear.recognisers.activity.fit import Lesson
from anywear.recognisers.activity.plan import Plan
from anywear.recognisers.matching import Trial
from anywear.recognisers.recipe import USUAL_VARIETY
from anywear.recognisers.recogniser import Examples
from anywear.recognisers.units.arrangements import DEPLOYED, SIMULTANEOUS, Arrangement
from anywear.recordings.folds import in_blocks, items_of
from anywear.recordings.recording import Recording, on_axes
from anywear.recordings.simultaneous import NAMING, Scene, positions_of
from anywear.support.errors import AnywearError
from anywear.support.names import listed
from anywear.support.parallel import in_parallel

MAX_POSITIONS = 12
_WINDOWS_PER_LABEL = 400  # that the copies should add up to
_MAX_COPIES = 8


class UnitsLesson(NamedTuple):
    alone: Lesson
    arrangement: Arrangement
    positions: tuple[str, ...]
    features: np.ndarray  # (window, unit, pool feature)
    classes: np.ndarray
    places: np.ndarray  # (window, unit)


class UnitsExamples(Examples):
    def __init__(self, recordings: Sequence[Recording], plan: Plan) -> None:
        self._recordings = [on_axes(r, plan.transform.axes) for r in recordings if any(r.spans())]
        self._alone, self._plan = ActivityExamples(self._recordings, plan), plan
        self.items, self.notes, self.is_small = (
            items_of(self._recordings),
            plan.notes,
            plan.jobs == 1,
        )
        self._positions = positions = positions_of(self._recordings)
        if "" in positions or not 1 < len(positions) <= MAX_POSITIONS:
            raise AnywearError(
                f"--units needs every file at one of 2 to {MAX_POSITIONS} positions. {NAMING}"
            )
        if "rotation" not in plan.transform.invariant or plan.recipe.mirror:
            raise AnywearError(
                "--units takes a method that is invariant to rotation, and no --mirror."
            )
        name = listed(DEPLOYED, plan.recipe.units or "", "arrangement of units")
        self._arrangement = Arrangement(name, len(plan.labels), len(positions))
        self._together, self._seconds = name in SIMULTANEOUS, plan.length * FRAME_SECONDS
        self._scenes = labelled_scenes(self._recordings, positions, self._together, self._seconds)
        # A take's items are held out together, so its first unit stands for a scene.
        numbers = {recording: index for index, recording in enumerate(self._recordings)}
        self._owners = np.array([numbers[first] for first, _ in self._scenes])

    def lesson(self, kept: np.ndarray) -> UnitsLesson:
        *columns, owners = self._table
        rows = (column[kept[owners]] for column in columns)
        return UnitsLesson(self._alone.lesson(kept), self._arrangement, self._positions, *rows)

    def trials(self, held: np.ndarray) -> list[Trial]:
        return [Trial(scene) for _, scene in compress(self._scenes, held[self._owners])]

    def in_blocks(self, count: int) -> Self:
        blocks = in_blocks(self._recordings, count, self._seconds, self._together)
        return type(self)(blocks, self._plan)

    @cached_property
    def _table(self) -> list[np.ndarray]:
        """Features, classes, places and owners, of a few copies of each scene."""
        plan = self._plan
        if not self._arrangement.stored_roles:
            return [np.zeros(0, int)] * 4
        windows = sum(r.duration for r in self._recordings) / len(self._positions) / self._seconds
        copies = min(max(round(_WINDOWS_PER_LABEL * len(plan.labels) / windows), 1), _MAX_COPIES)
        jobs = [
            (scene, owner, self._positions, plan, copies)
            for (_, scene), owner in zip(self._scenes, self._owners, strict=True)
        ]
        found = in_parallel(_measured, jobs, "Measuring units", plan.jobs)
        return list(map(np.concatenate, zip(*(row for rows in found for row in rows), strict=True)))


def _measured(
    scene: Scene, owner: int, positions: Sequence[str], plan: Plan, copies: int
) -> list[tuple[np.ndarray, ...]]:
    variety = USUAL_VARIETY if plan.recipe.variety is None else plan.recipe.variety
    places = [positions.index(unit.position) for unit in scene]
    rows: list[tuple[np.ndarray, ...]] = []
    for copy in range(plan.recipe.seed * copies, (plan.recipe.seed + 1) * copies):
        for piece in training_copy(scene, copy, plan.length * FRAME_SECONDS, variety):
            cut = [windows_of(u, plan.transform.estimator, plan.length, plan.length) for u in piece]
            kept = cut[0].labels != ""
            features = [plan.chain.features(each.frames, cut[0].starts[kept]) for each in cut]
            classes = np.array([plan.labels.index(label) for label in cut[0].labels[kept]], int)
            where, whose = np.tile(places, (len(classes), 1)), np.full(len(classes), owner)
            rows.append((np.stack(features, axis=1).astype(np.int16), classes, where, whose))
    return rows
