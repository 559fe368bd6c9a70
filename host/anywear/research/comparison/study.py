"""A data set under comparison: its scenes, their field draws, and tables of their features."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from anywear.chain import scenes
from anywear.recognisers.recipe import USUAL_VARIETY
from anywear.recordings.folds import TAKE_FOLDS, folds_of_blocks, in_blocks, items_of, make_folds
from anywear.recordings.recording import Recording, on_axes
from anywear.recordings.simultaneous import Scene, positions_of
from anywear.research.comparison.cell import Cell
from anywear.research.comparison.measuring import measure
from anywear.research.methods.misplacement import Misplacement
from anywear.support.errors import AnywearError
from anywear.support.parallel import in_parallel

MAX_SAMPLES = 50_000_000  # all the draws of them are held in memory
MAX_TABLE_VALUES = 500_000_000

_SMALL_DATA_SECONDS = 3600  # below this, starting processes costs more than it saves
_SCENES_PER_JOB = 8

Folded = list[tuple[Scene, int]]  # each scene with the fold in which it is held out


@dataclass(frozen=True)
class Draw:
    """As recorded, a test seed of the field protocol, or a copy to train on."""

    seed: int | None = None
    is_training: bool = False
    variety: float = 0.0


@dataclass(frozen=True, eq=False)
class Table:
    names: list[str]
    features: np.ndarray  # (window, unit, feature)
    places: np.ndarray  # (window, unit): indices into the cell's positions
    classes: np.ndarray  # indices into the study's labels
    people: np.ndarray  # indices
    folds: np.ndarray

    def rows(self, selection: np.ndarray) -> "Table":
        return Table(self.names, *(column[selection] for column in self._columns))

    @staticmethod
    def joined(tables: "Sequence[Table]") -> "Table":
        columns = zip(*(table._columns for table in tables), strict=True)
        return Table(tables[0].names, *map(np.concatenate, columns))

    @property
    def _columns(self) -> tuple[np.ndarray, ...]:
        return self.features, self.places, self.classes, self.people, self.folds


class Study:
    """It remembers its latest draws and tables, which neighbouring cells of a grid share."""

    def __init__(self, recordings: Sequence[Recording], jobs: int = -1, split: bool = True) -> None:
        """Without `split`, there are no folds: the tables are for training alone."""
        labelled = [each for each in recordings if len(each) > 1 and any(each.spans())]
        self.labels = sorted({label for each in labelled for label, _ in each.spans()})
        if len(self.labels) < 2:
            raise AnywearError(
                "It takes at least two labelled activities. Name the files "
                "DATA/PERSON/LABEL.csv, or give them a `label` column."
            )
        if sum(map(len, labelled)) > MAX_SAMPLES:
            raise AnywearError(
                f"A comparison takes up to {MAX_SAMPLES:,} samples. Use --person or --position."
            )
        self.axes = min(3 if r.gyro is None else 6 if r.mag is None else 9 for r in labelled)
        self.recordings = [on_axes(each, self.axes) for each in labelled]
        self.people = sorted({each.person for each in labelled})
        self.positions = positions_of(labelled)
        self.rate = round(float(np.median([each.rate for each in labelled])), 2)
        self.jobs = 1 if sum(each.duration for each in labelled) < _SMALL_DATA_SECONDS else jobs
        self._split = split
        self._scenes = lru_cache(1)(self._find_scenes)
        self._drawn = lru_cache(6)(self._draw)
        self._tables = lru_cache(6)(self._tabulate)

    @cached_property
    def digest(self) -> str:
        """Of everything in the recordings that can change a result."""
        digest = hashlib.sha256()
        for each in self.recordings:
            digest.update(repr((each.person, each.position, each.take, [*each.spans()])).encode())
            for values in (each.time, each.accel, each.gyro, each.mag):
                if values is not None:
                    digest.update(np.ascontiguousarray(values).data)
        return digest.hexdigest()

    def settled(self, cell: Cell) -> Cell:
        return cell.settled(self.positions, self.axes, self.rate)

    def training_table(self, cell: Cell) -> Table:
        misplacement = Misplacement.parse(cell.misplacement)
        misplacement = Misplacement(rotate=misplacement.in_training)
        # The default features are trained as `anywear train` trains them.
        variety = USUAL_VARIETY if cell.features == "default" else 0.0
        draws = [Draw(copy, True, variety) for copy in range(cell.copies)] or [Draw()]
        return Table.joined([self._table(cell, draw, misplacement) for draw in draws])

    def test_tables(self, cell: Cell) -> list[Table]:
        misplacement = Misplacement.parse(cell.misplacement)
        misplacement = replace(misplacement, interchange=False, in_training=False)
        draws = map(Draw, range(cell.seeds)) if cell.protocol == "field" else [Draw()]
        return [self._table(cell, draw, misplacement) for draw in draws]

    def _table(self, cell: Cell, draw: Draw, misplacement: Misplacement) -> Table:
        """Cells that differ only after the features get the same table."""
        units = "fixed" if cell.is_simultaneous else "scheme-1"
        later: dict[str, Any] = {
            "classifier": "",
            "reduction": "",
            "misplacement": "",
            "seeds": 0,
            "copies": 0,
        }
        folds = 0 if cell.shuffled else cell.folds
        key = replace(cell, units=cell.units if cell.units == "u-svd" else units, folds=folds)
        key = replace(key, shuffled=False, scaled_per_person=True, **later)
        return self._tables(key, draw, misplacement)

    def _tabulate(self, cell: Cell, draw: Draw, misplacement: Misplacement) -> Table:
        folded = self._drawn(cell.positions, cell.is_simultaneous, cell.window, cell.folds, draw)
        jobs = [(batch, cell, misplacement, self.labels, self.people) for batch in _batches(folded)]
        tables: list[Table] = []
        size = 0
        for found in in_parallel(_tables_of, jobs, "Measuring windows", self.jobs):
            tables += found
            size += sum(table.features.size for table in found)
            if size > MAX_TABLE_VALUES:
                raise AnywearError("That is too many features to hold. Use less overlap or data.")
        if not tables:
            raise AnywearError(f"No label lasts long enough for a window of {cell.window:g} s.")
        return Table.joined(tables)

    def _draw(
        self, positions: tuple[str, ...], together: bool, seconds: float, folds: int, draw: Draw
    ) -> Folded:
        folded = self._scenes(positions, together, seconds, folds)
        if draw.seed is None:
            return folded
        jobs = [(batch, seconds, draw) for batch in _batches(folded)]
        found = in_parallel(_changed, jobs, "Simulating the field", self.jobs)
        return [each for batch in found for each in batch]

    def _find_scenes(
        self, positions: tuple[str, ...], together: bool, seconds: float, folds: int
    ) -> Folded:
        named = scenes.labelled_scenes(self.recordings, positions, together, seconds, self.rate)
        found = [scene for _, scene in named]
        if not self._split:
            return [(scene, -1) for scene in found]
        leaders = [replace(scene[0], source=str(index)) for index, scene in enumerate(found)]
        _, held_out_in = make_folds(items_of(leaders), folds or None)
        if held_out_in is None:
            leaders = in_blocks(leaders, folds or TAKE_FOLDS, seconds)
            held_out_in = folds_of_blocks(items_of(leaders), folds or TAKE_FOLDS)
        folded: Folded = []
        for leader, fold in zip(leaders, held_out_in.tolist(), strict=True):
            scene = found[int(leader.source)]  # the leader may be only a block of it
            first = int(np.searchsorted(scene[0].time, leader.time[0]))
            block = tuple(unit.rows(slice(first, first + len(leader))) for unit in scene)
            is_cut = len(leader) < len(scene[0])
            folded += [
                (each, fold) for each in (scenes.padded(block, seconds) if is_cut else [scene])
            ]
        return folded


def _batches(folded: Folded) -> list[Folded]:
    return [folded[at : at + _SCENES_PER_JOB] for at in range(0, len(folded), _SCENES_PER_JOB)]


def _changed(folded: Folded, seconds: float, draw: Draw) -> Folded:
    assert draw.seed is not None
    if not draw.is_training:
        return [(scenes.in_the_field(scene, draw.seed), fold) for scene, fold in folded]
    return [
        (piece, fold)
        for scene, fold in folded
        for piece in scenes.training_copy(scene, draw.seed, seconds, draw.variety)
    ]


def _tables_of(
    folded: Folded, cell: Cell, misplacement: Misplacement, labels: list[str], people: list[str]
) -> list[Table]:
    tables = []
    for scene, fold in folded:
        (names, features), found = measure(scene, cell, misplacement)
        if count := len(found):
            places = np.tile([cell.positions.index(unit.position) for unit in scene], (count, 1))
            classes = np.array([labels.index(label) for label in found])
            person = np.full(count, people.index(scene[0].person))
            tables.append(Table(names, features, places, classes, person, np.full(count, fold)))
    return tables
