"""Reads one file into streams: a sensor's samples in order of time, still in the file's unit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from anywear.recordings.clocks.sequence import Rows, in_order
from anywear.recordings.clocks.timing import Times, stated_rate, times_of
from anywear.recordings.labels.per_sample import tidy
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoMotion
from anywear.recordings.tables import quirks
from anywear.recordings.tables.cells import Cells, read_cells
from anywear.recordings.tables.columns import COLUMNS_HINT, Channels, Clock, Plan, plan_columns
from anywear.recordings.tables.headers import Meaning, meaning, quantity, sensor_in
from anywear.recordings.tables.opening import open_table
from anywear.recordings.tables.row_groups import row_groups, sensor_of
from anywear.recordings.tables.structured import EDGE_IMPULSE
from anywear.recordings.tables.table import Table
from anywear.recordings.tables.vocabulary import words
from anywear.support.text import counted, quoted

_OTHER_QUANTITIES = {"quaternion", "orientation", "attitude", "euler", "vector", "position"}


@dataclass(frozen=True)
class Origin:
    """What is known of the file that a stream is from."""

    native: bool
    guessed: bool  # its columns have no names
    accel_sign: int | None
    gravity_remedy: str
    is_sample: bool = False  # of one activity or gesture, which its name gives
    in_counts: bool = False  # its acceleration is as the chip gave it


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


def read_streams(path: Path, options: ReadOptions, notes: list[str]) -> list[Stream]:
    table = open_table(path, options.encoding, notes)
    if not options.columns:
        quirks.prepare(table)
    plan = plan_columns(table, options, notes)
    _refuse_other_quantities(table, plan, path.name)
    cells = _read(table, plan)
    origin = Origin(
        plan.native,
        plan.guessed,
        quirks.accel_sign(table, path),
        quirks.gravity_remedy(table),
        table.preamble.startswith(EDGE_IMPULSE),
    )
    reader = _Reader(table, plan, cells, path.name, options, notes, origin)
    streams = [stream for channels in plan.sensors for stream in reader.streams(channels)]
    if not streams:
        raise NoMotion("it holds fewer than two samples with a time and all three axes.")
    if "kind" not in plan.texts and (damaged := int(np.sum(~reader.used & ~cells.blank))):
        notes.append(f"{counted(damaged, 'row')} without a whole sample left out")
    return streams


def _refuse_other_quantities(table: Table, plan: Plan, file_name: str) -> None:
    """A quaternion's x, y and z would pass for acceleration in g."""
    if plan.guessed or not any(channels.meaning.sensor for channels in plan.sensors):
        has_w = "w" in (name.lower() for name in table.names)
        name = words(file_name)
        if has_w or (not sensor_in(name)[0] and _OTHER_QUANTITIES & set(name)):
            raise NoMotion(f"its x, y and z seem to be no acceleration. {COLUMNS_HINT}")


def _read(table: Table, plan: Plan) -> Cells:
    clocks = {channels.clock for channels in plan.sensors if channels.clock}
    numbers = {column for channels in plan.sensors for column in channels.columns}
    numbers |= {clock.column for clock in clocks if clock.kind != "stamp"}
    stamps = {clock.column for clock in clocks if clock.kind == "stamp"}
    dates = {clock.date_column for clock in clocks if clock.date_column is not None}
    return read_cells(table, numbers, stamps, dates | set(plan.texts.values()))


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
        self._rate = stated_rate(table.preamble, file_name)
        self._known: list[_Timed] = []
        self.used = np.zeros(len(cells.blank), bool)
        self._filled = self.used.copy()
        for column in (column for channels in plan.sensors for column in channels.columns):
            self._filled |= np.isfinite(cells.numbers[column])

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
        return values, whole

    def streams(self, channels: Channels) -> Iterator[Stream]:
        values, whole = self._values(channels)
        by_kind = not channels.meaning.sensor or quirks.is_sensor_logger(self._table)
        for texts, members in row_groups(self._table, self._plan, self._cells, by_kind):
            chosen = whole & members
            found = self._meaning(channels.meaning, texts.get("kind"))
            if found is None or chosen.sum() < 2:
                continue
            self.used |= chosen
            timed = self._timed(channels.clock, chosen, members, values)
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
            )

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
        self, clock: Clock | None, chosen: np.ndarray, members: np.ndarray, values: np.ndarray
    ) -> _Timed:
        for known in self._known:
            if known.clock == clock and _nearly_all(known.chosen, chosen):
                return known
        picked: Rows = slice(None) if chosen.all() else np.flatnonzero(chosen)

        def in_file(rows: Rows) -> Rows:
            return rows if isinstance(picked, slice) else picked[rows]

        def alike(some: np.ndarray, others: np.ndarray) -> np.ndarray:
            return np.all(values[in_file(some)] == values[in_file(others)], axis=1)

        slots = self._filled & members
        times = times_of(clock, self._cells, picked, slots, self._rate, self._options, self._notes)
        order, seconds = in_order(
            times.seconds, alike, self._plan.native and times.plain, self._notes
        )
        rows, labels = in_file(order), None
        if "label" in self._plan.texts:
            column = self._cells.texts[self._plan.texts["label"]]
            labels = np.array([tidy(name) for name in column.names], object)[column.codes[rows]]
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
