"""Chooses the columns to read: each sensor's three axes, its clock, and the labels."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise

from anywear.recordings.clocks.dates import is_date, is_stamp
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoMotion
from anywear.recordings.tables.headers import NATIVE_NAMES, Meaning, meaning, quantity
from anywear.recordings.tables.table import Table, is_number
from anywear.support.errors import AnywearError
from anywear.support.text import quoted

COLUMNS_HINT = "Name the columns with --columns, as in --columns time,-,ax,ay,az (- skips one)."


@dataclass(frozen=True)
class Clock:
    column: int
    name: str
    kind: str  # number, stamp or counter
    unit: str
    date_column: int | None = None


@dataclass(frozen=True)
class Channels:
    """One sensor's columns."""

    columns: tuple[int, ...]
    name: str
    meaning: Meaning
    clock: Clock | None


@dataclass(frozen=True)
class Plan:
    sensors: list[Channels]
    texts: dict[str, int]  # by role: label, person, device, kind
    native: bool  # the sensors' columns bear our own names, so our units are the first guess
    guessed: bool  # there is no header


def plan_columns(table: Table, options: ReadOptions, notes: list[str]) -> Plan:
    names, guessed = _names(table, options, notes)
    meanings = [meaning(name) for name in names]
    groups = _groups(names, meanings, notes)
    if not groups:
        shown = quoted(", ".join(filter(None, names)), 120)
        raise NoMotion(f"no acceleration is among its columns {shown}. {COLUMNS_HINT}")
    clocks = _clocks(table, names, meanings)
    sensors = [
        Channels(group, names[group[0]], found, _clock_for(group, found, clocks, meanings))
        for group, found in groups
    ]
    texts: dict[str, int] = {}
    for column in sorted(range(len(names)), key=lambda column: meanings[column].rank):
        if meanings[column].role in ("label", "person", "device", "kind"):
            texts.setdefault(meanings[column].role, column)
    native = sensors[0].clock is not None and not guessed and not options.columns
    native &= set(NATIVE_NAMES[1:4]) <= {name.strip().lower() for name in names}
    return Plan(sensors, texts, native, guessed)


def _names(table: Table, options: ReadOptions, notes: list[str]) -> tuple[list[str], bool]:
    width = len(table.sample[0]) if table.sample else len(table.names)
    if options.columns:
        if len(options.columns) > width:
            raise AnywearError(f"--columns names {len(options.columns)} columns; it has {width}.")
        for name in options.columns:
            if name not in ("-", "") and not meaning(name).role:
                known = ", ".join(NATIVE_NAMES)
                raise AnywearError(f"--columns {quoted(name)} is unknown. Use {known} or -.")
        table.names = list(options.columns)
        return table.names, False
    if not any(table.names):
        table.names = _guess(table)
        notes.append(f"no header: the columns are taken for {','.join(table.names)} (--columns)")
        return table.names, True
    if any(is_number(cell) for c in range(len(table.names), width) for cell in table.cells(c)):
        decimal_commas = not any("." in cell for row in table.sample for cell in row)
        raise AnywearError(
            f"its header names {len(table.names)} columns, but its rows have {width}. "
            + (
                "If commas are both separator and decimal mark, save it with semicolons."
                if decimal_commas
                else COLUMNS_HINT
            )
        )
    return table.names, False


def _guess(table: Table) -> list[str]:
    """Time, then three, six or nine axes in our order, then a label. Physics checks it later."""
    columns = [table.cells(column) for column in range(len(table.names))]
    numeric = [bool(cells) and all(map(is_number, cells)) for cells in columns]
    names = []
    if columns and columns[0] and is_date(columns[0][0]):
        names.append("date")
    start = columns[len(names)] if len(columns) > len(names) else []
    if start and (is_stamp(start[0]) or (numeric[len(names)] and _rises(start))):
        names.append("time")
    labelled = bool(columns) and not numeric[-1]
    axes = numeric[len(names) : len(numeric) - labelled]
    if len(axes) not in (3, 6, 9) or not all(axes):
        raise NoMotion(f"it has no header, and {len(columns)} columns. {COLUMNS_HINT}")
    return [*names, *NATIVE_NAMES[1 : 1 + len(axes)], *["label"] * labelled]


def _rises(cells: list[str]) -> bool:
    try:
        numbers = [float(cell.replace(",", ".")) for cell in cells]
    except ValueError:
        return False
    return sum(b >= a for a, b in pairwise(numbers)) >= 0.95 * (len(cells) - 1) and (
        numbers[0] != numbers[-1]
    )


def _groups(
    names: list[str], meanings: list[Meaning], notes: list[str]
) -> list[tuple[tuple[int, ...], Meaning]]:
    """Each full set of axes, and the muscle channels."""
    partial: dict[tuple[Meaning, int], dict[str, int]] = defaultdict(dict)
    for column, found in enumerate(meanings):
        if found.role == "axis" and (found.sensor or not found.rest):
            key, repeat = replace(found, axis="", unit=""), 0
            while found.axis in partial[key, repeat]:
                repeat += 1
            partial[key, repeat][found.axis] = column
    groups, lacking = [], []
    for (key, repeat), axes in partial.items():
        order = next((o for o in ("xyz", "012", "123") if set(o) == set(axes)), None)
        if order is None:
            lacking.append((key, axes))
            continue
        columns = tuple(axes[axis] for axis in order)
        units = {meanings[column].unit.lower() for column in columns} - {""}
        if len(units) > 1:
            raise AnywearError(f"{quoted(names[columns[0]])} and its other axes differ in unit.")
        unit = max(meanings[column].unit for column in columns)
        groups.append((columns, replace(key, unit=unit, rank=key.rank + repeat / 100)))
    sensors = {found.sensor or "accel" for _, found in groups}
    for key, axes in lacking:
        shown = quoted(", ".join(names[column] for column in axes.values()))
        if key.sensor == "accel" and "accel" not in sensors and set(axes) < set("xyz"):
            missing = ", ".join(f"a{axis}" for axis in "xyz" if axis not in axes)
            raise AnywearError(
                f"acceleration needs three axes, but beside {shown} there is no {missing}. "
                + COLUMNS_HINT
            )
        if key.sensor and key.sensor not in sensors:
            notes.append(f"{shown} is left out: a sensor needs x, y and z")
    if "gyro" not in sensors and not lacking:
        unread = (name for name in names if re.search("gyr|rot|(?:roll|yaw).?rate", name.lower()))
        if name := next(unread, None):
            notes.append(f"{quoted(name)} is not read as a gyroscope; --columns can name it")
    muscles = [column for column, found in enumerate(meanings) if found.role == "emg"]
    if muscles and groups:
        muscles.sort(key=lambda column: meanings[column].rank)
        groups.append((tuple(muscles), Meaning("emg", "emg")))
    return groups


def _clocks(table: Table, names: list[str], meanings: list[Meaning]) -> list[tuple[float, Clock]]:
    """The columns that could tell the time, each with its rank."""
    dates = (c for c, m in enumerate(meanings) if m.role in ("date", "time") and not m.rest)
    date = next((c for c in dates if any(map(is_date, table.cells(c)[:1]))), None)
    clocks = []
    for column, found in enumerate(meanings):
        cells = table.cells(column) if found.role in ("time", "date", "counter") else []
        if not cells or column == date:
            continue
        if 2 * sum(map(is_stamp, cells)) > len(cells):
            clock = Clock(column, names[column], "stamp", "", date)
        elif found.role == "counter":
            if not _rises(cells):
                continue
            clock = Clock(column, names[column], "counter", "")
        elif 2 * sum(map(is_number, cells)) > len(cells) or not found.rest:
            clock = Clock(column, names[column], "number", found.unit)
        else:
            continue
        coarse = len(set(cells)) < 0.3 * len(cells)
        unread = clock.kind == "number" and not is_number(cells[len(cells) // 2])
        if not (found.rest and coarse):
            clocks.append(
                (found.rank + 8 * coarse + 10 * (clock.kind == "counter") + 20 * unread, clock)
            )
    return clocks


def _clock_for(
    group: tuple[int, ...],
    found: Meaning,
    clocks: list[tuple[float, Clock]],
    meanings: list[Meaning],
) -> Clock | None:
    """Sensors that stand side by side may each have a clock: by name, or to their left."""

    def rank(ranked: tuple[float, Clock]) -> tuple[float, float]:
        score, clock = ranked
        if sensor := meanings[clock.column].sensor:
            score += -2 if quantity(sensor) == quantity(found.sensor) else 3
        twins = sum(other.name == clock.name for _, other in clocks) > 1
        return score, -clock.column if twins and clock.column < group[0] else clock.column

    return min(clocks, key=rank)[1] if clocks else None
