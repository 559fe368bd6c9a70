"""Reads one file into streams: a sensor's samples in order of time, still in the file's unit."""

import shlex
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from anywear.recordings.clocks.sequence import RESTARTS, Rows, in_order
from anywear.recordings.clocks.stated import stated_rates
from anywear.recordings.clocks.timing import Times, times_of
from anywear.recordings.labels.per_sample import mend_slips, tidy
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoMotion
from anywear.recordings.sensors.units import SI_ACCEL, Unit
from anywear.recordings.tables import quirks
from anywear.recordings.tables.cells import Cells, read_cells
from anywear.recordings.tables.columns import (
    COLUMNS_HINT,
    Channels,
    Clock,
    Plan,
    is_renamed,
    plan_columns,
)
from anywear.recordings.tables.headers import Meaning, meaning, quantity, sensor_in, sensor_of
from anywear.recordings.tables.opening import open_table
from anywear.recordings.tables.row_groups import decode_sensors, row_groups
from anywear.recordings.tables.structured import EDGE_IMPULSE
from anywear.recordings.tables.table import WALL_CLOCK, Table
from anywear.recordings.tables.vocabulary import words
from anywear.support.errors import AnywearError
from anywear.support.text import counted, quoted

_OTHER_QUANTITIES = {"quaternion", "orientation", "attitude", "euler", "vector", "position"}
_LEAST_PIECE_ROWS = 1_000


@dataclass(frozen=True)
class Origin:
    """What is known of the file that a stream is from."""

    native: bool
    guessed: bool  # its columns have no names
    accel_sign: int | None
    gravity_remedy: str
    is_sample: bool = False  # of one activity or gesture, which its name gives
    has_takes: bool = False  # a column names them, and its clock starts again with each
    accel_unit: Unit = SI_ACCEL  # that its acceleration was in
    settled: dict[tuple, Any] = field(default_factory=dict)  # units, for its later pieces


@dataclass(eq=False)
class Stream:
    sensor: str  # accel, linear, gravity, gyro, mag or emg
    name: str  # for messages
    time: np.ndarray  # seconds, rising strictly
    values: np.ndarray
    unit: str  # as the header spells it
    rank: float
    from_zero: bool
    origin: Origin
    labels: np.ndarray | None = None
    person: str = ""
    place: str = ""  # tells several units in one file apart
    clock_zero: datetime | None = None


def read_streams(path: Path, options: ReadOptions, notes: list[str]) -> list[Stream]:
    return next(stream_pieces(path, options, notes, np.inf, lambda _: None))


def stream_pieces(
    path: Path,
    options: ReadOptions,
    notes: list[str],
    rows: float,
    advance: Callable[[float], None],
) -> Iterator[list[Stream]]:
    """The streams of about so many rows at a time. `advance` takes the share that has been read."""
    table, plan = planned(path, options, notes, advance)
    _refuse_other_quantities(table, plan, path.name)
    origin = Origin(
        plan.native,
        plan.guessed,
        quirks.accel_sign(table, path),
        quirks.gravity_remedy(table),
        table.preamble.startswith(EDGE_IMPULSE),
    )
    # Where rows name their sensor, all of one sensor's may come before the next one's.
    takes_turns = "kind" in plan.texts and not plan.sensors[0].meaning.sensor
    found_any = False
    for piece in _pieces(table, np.inf if takes_turns else rows):
        if streams := _streams(piece, plan, path.name, options, notes, origin):
            found_any = True
            yield streams
    if not found_any:
        raise NoMotion("it holds fewer than two samples with a time and all three axes.")


def planned(
    path: Path, options: ReadOptions, notes: list[str], advance: Callable[[float], None]
) -> tuple[Table, Plan]:
    table = open_table(path, options.encoding, notes, advance)
    if not is_renamed(options):
        quirks.prepare(table)
    return table, plan_columns(table, options, notes)


def _pieces(table: Table, rows: float) -> Iterator[Table]:
    """Tables whose chunks go on where those of the last one stopped."""
    source: Iterator[pl.DataFrame] | None = None
    ahead: pl.DataFrame | None = None

    def chunks(wanted: list[int]) -> Iterator[pl.DataFrame]:
        nonlocal source, ahead
        if source is None:
            source = table.chunks(wanted)
            ahead = next(source, None)
        count = 0
        while ahead is not None and (
            count < rows or len(ahead) < min(_LEAST_PIECE_ROWS, rows / 10)
        ):
            count += len(ahead)
            yield ahead
            ahead = next(source, None)

    while source is None or ahead is not None:
        yield replace(table, chunks=chunks)


def _streams(
    table: Table, plan: Plan, name: str, options: ReadOptions, notes: list[str], origin: Origin
) -> list[Stream]:
    cells = _read(table, plan, notes)
    decode_sensors(table, plan, cells, options.sensor_codes)
    reader = _Reader(table, plan, cells, name, options, notes, origin)
    streams = [stream for channels in plan.sensors for stream in reader.streams(channels)]
    if not reader.by_kind and (damaged := int(np.sum(~reader.used & ~cells.blank))):
        notes.append(f"{counted(damaged, 'row')} without a whole sample left out")
    if any(note.startswith(RESTARTS) for note in notes):
        for stream in streams:
            stream.origin = replace(stream.origin, has_takes="take" in plan.texts)
        notes += _unread_people(table, plan)
    return streams


def _unread_people(table: Table, plan: Plan) -> list[str]:
    """A clock starts again with each person, who may be in a column that we do not know."""
    if {"person", "take"} & set(plan.texts):
        return []
    unread = (
        name
        for column, name in enumerate(table.names)
        if name.strip("-") and meaning(name).role in ("", "kind")
        if len(set(table.cells(column))) == 1
    )
    return [
        f"if the column {quoted(name)} tells people apart, give --columns "
        + shlex.quote(f"{name}=person")
        for name in islice(unread, 3)
    ]


def _refuse_other_quantities(table: Table, plan: Plan, file_name: str) -> None:
    """A quaternion's x, y and z would pass for acceleration in g."""
    if plan.guessed or not any(channels.meaning.sensor for channels in plan.sensors):
        has_w = "w" in (name.lower() for name in table.names)
        name = words(file_name)
        if has_w or (not sensor_in(name)[0] and _OTHER_QUANTITIES & set(name)):
            raise NoMotion(f"its x, y and z seem to be no acceleration. {COLUMNS_HINT}")


def _read(table: Table, plan: Plan, notes: list[str]) -> Cells:
    clocks = {channels.clock for channels in plan.sensors if channels.clock}
    numbers = {column for channels in plan.sensors for column in channels.columns}
    numbers |= {clock.column for clock in clocks if clock.kind != "stamp"}
    stamps = {clock.column for clock in clocks if clock.kind == "stamp"}
    dates = {clock.date_column for clock in clocks if clock.date_column is not None}
    texts = {column for role, column in plan.texts.items() if role != "take"}
    cells = read_cells(table, numbers, stamps, dates | texts)
    for role, column in plan.texts.items():
        if role == "label":
            coded = cells.texts[column]
            coded.names[:] = map(tidy, coded.names)
            if mended := mend_slips(coded.names, coded.codes):
                notes.append(f"{counted(mended, 'damaged label')} mended from the next rows")
        if table.doubts and role in ("label", "person"):
            used = (
                cells.texts[column].names[code] for code in np.unique(cells.texts[column].codes)
            )
            if not all(name.isascii() for name in used):
                raise AnywearError(table.doubts[0])
    return cells


@dataclass(frozen=True, eq=False)
class _Timed:
    clock: Clock | None
    chosen: np.ndarray  # a mask of the file's rows
    times: Times
    rows: Rows  # the file's row for each of the times
    labels: np.ndarray | None


class _Reader:
    """Sensors that share their rows share one pass over the clock, and one array of times."""

    def __init__(
        self,
        table: Table,
        plan: Plan,
        cells: Cells,
        file_name: str,
        options: ReadOptions,
        notes: list[str],
        origin: Origin,
    ) -> None:
        self._table, self._plan, self._cells, self._file_name = table, plan, cells, file_name
        self._options, self._notes, self._origin = options, notes, origin
        self.by_kind = False  # rows name their sensors, so some are not meant to be used
        self._known: list[_Timed] = []
        self.used = np.zeros(len(cells.blank), bool)
        self._filled = self.used.copy()
        for column in (column for channels in plan.sensors for column in channels.columns):
            self._filled |= np.isfinite(cells.numbers[column])
        # A logger that has nothing writes zeros, for the time too.
        self._void = np.flatnonzero(cells.numbers[plan.sensors[0].columns[0]][1:] == 0) + 1
        for numbers in cells.numbers.values():
            self._void = self._void[numbers[self._void] == 0]

    def _values(self, channels: Channels) -> tuple[np.ndarray, np.ndarray]:
        """The sensor's columns side by side, and the rows that have a time and every axis."""
        values = np.empty((len(self.used), len(channels.columns)))
        present = np.zeros(len(values), np.int16)
        for axis, column in enumerate(channels.columns):
            values[:, axis] = self._cells.numbers.pop(column)  # freed as we go
            present += np.isfinite(values[:, axis])
        whole = present == len(channels.columns)
        if (partial := (present > 0) & ~whole).any():
            self.used |= partial
            count = counted(int(partial.sum()), "sample")
            self._notes.append(f"{count} with {quoted(channels.name)} had a missing axis")
        if channels.clock:
            whole &= np.isfinite(self._cells.numbers[channels.clock.column])
            whole[self._void] = False
        return values, whole

    def streams(self, channels: Channels) -> Iterator[Stream]:
        values, whole = self._values(channels)
        by_kind = not channels.meaning.sensor or quirks.is_sensor_logger(self._table)
        for texts, members in row_groups(self._table, self._plan, self._cells, by_kind):
            chosen, self.by_kind = whole & members, self.by_kind or "kind" in texts
            found = self._meaning(channels.meaning, texts.get("kind"))
            if found is None or chosen.sum() < 2:
                continue
            self.used |= chosen
            alone = "kind" in texts or len(self._plan.sensors) == 1
            sensors = {quantity(found.sensor) or "accel"} if alone else {"accel", "gyro"}
            timed = self._timed(channels.clock, chosen, members, values, sensors)
            times = timed.times
            bare = meaning(channels.name).sensor == "" or len(self._plan.sensors) == 1
            yield Stream(
                found.sensor or "accel",
                quoted(texts.get("kind") or (self._file_name if bare else channels.name)),
                times.seconds,
                _gathered(values, timed, in_place=bool(members.all())),
                found.unit,
                found.rank,
                times.from_zero and not (self._plan.native and times.plain),
                replace(self._origin, is_sample=self._origin.is_sample or times.repetitions),
                timed.labels,
                texts.get("person", ""),
                texts.get("device") or found.rest,
                self._clock_zero(channels.clock, times),
            )

    def _clock_zero(self, clock: Clock | None, times: Times) -> datetime | None:
        stated = self._table.clock_zero
        if stated == WALL_CLOCK:
            return times.zero and stated
        return times.zero if clock else stated

    def _meaning(self, found: Meaning, kind: str | None) -> Meaning | None:
        """Bare x, y and z belong to the sensor that the row, or else the file's name, gives."""
        if kind is not None and found.sensor:
            found = replace(found, rest=kind.lower())
        elif kind is not None:
            named = sensor_of(kind)
            if not named.sensor:
                return None
            found = replace(named, unit=found.unit or named.unit)
        elif found.sensor in ("", "accel") and not self._plan.native:
            sensor, rank = sensor_in(words(self._file_name))
            open_to_it = self._plan.guessed or quantity(sensor) == "accel"
            if sensor and (not found.sensor or (open_to_it and len(self._plan.sensors) == 1)):
                found = replace(found, sensor=sensor, rank=found.rank + rank)
        return quirks.corrected(found, self._table, kind or self._file_name)

    def _timed(
        self,
        clock: Clock | None,
        chosen: np.ndarray,
        members: np.ndarray,
        values: np.ndarray,
        sensors: set[str],
    ) -> _Timed:
        for known in self._known:
            if known.clock == clock and _nearly_all(known.chosen, chosen):
                return known
        picked: Rows = slice(None) if chosen.all() else np.flatnonzero(chosen)

        def in_file(rows: Rows) -> Rows:
            return rows if isinstance(picked, slice) else picked[rows]

        def alike(some: np.ndarray, others: np.ndarray) -> np.ndarray:
            return np.all(values[in_file(some)] == values[in_file(others)], axis=1)

        def changes() -> np.ndarray:
            return np.abs(np.diff(values[picked][:100_000], axis=0)).sum(axis=1)

        slots, rates = (
            self._filled & members,
            stated_rates(self._table.preamble, self._file_name, sensors),
        )
        times = times_of(
            clock, self._cells, picked, slots, rates, changes, self._options, self._notes
        )
        order, seconds = in_order(
            times.seconds, alike, self._plan.native and times.plain, self._notes
        )
        rows, labels = in_file(order), None
        if "label" in self._plan.texts:
            column = self._cells.texts[self._plan.texts["label"]]
            labels = np.array(column.names, object)[column.codes[rows]]
        timed = _Timed(clock, chosen, replace(times, seconds=seconds), rows, labels)
        if members.all():
            self._known.append(timed)
        return timed


def _nearly_all(known: np.ndarray, chosen: np.ndarray) -> bool:
    """Whether two sensors are in the same rows, but for a lost sample here and there."""
    differs = known != chosen
    return bool(differs.mean() < 0.01 and not (differs[1:] & differs[:-1]).any())


def _gathered(values: np.ndarray, timed: _Timed, in_place: bool) -> np.ndarray:
    """The rows in order, with lost samples bridged. In place, a day's samples need no copy."""
    time = timed.times.seconds
    gathered = values[: len(time)] if in_place else np.empty((len(time), values.shape[1]))
    for axis in range(values.shape[1]):
        column = values[timed.rows, axis]
        if (lost := np.isnan(column)).any():
            column[lost] = np.interp(time[lost], time[~lost], column[~lost])
        gathered[:, axis] = column
    return gathered
