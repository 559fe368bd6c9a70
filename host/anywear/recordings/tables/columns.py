"""Chooses the columns to read: each sensor's three axes, its clock, and the labels."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import timezone
from itertools import pairwise

from anywear.recordings.clocks.dates import is_date, is_stamp, zone_of
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoMotion
from anywear.recordings.sensors.units import unit_of
from anywear.recordings.tables.headers import (
    NATIVE_NAMES,
    Meaning,
    meaning,
    names_sensors,
    quantity,
    sensor_of,
    unit_in,
)
from anywear.recordings.tables.table import Table, is_number
from anywear.support.errors import AnywearError
from anywear.support.text import quoted

COLUMNS_HINT = (
    "Name the columns with --columns, as in --columns person,label,time,-,ax,ay,az (- skips one)."
)


@dataclass(frozen=True)
class Clock:
    column: int
    name: str
    kind: str  # number, stamp or counter
    unit: str
    date_column: int | None = None
    zone: timezone | None = None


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
    texts: dict[str, int]  # by role: label, person, device, kind, take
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
        if meanings[column].role in ("label", "person", "device", "kind", "take"):
            texts.setdefault(meanings[column].role, column)
    if not sensors[0].meaning.sensor and not {"kind", "device"} & set(texts):
        unread = (c for c, name in enumerate(names) if name.strip("-") and not meanings[c].role)
        codes = [c for c in unread if _may_be_codes(names[c], table.cells(c))]
        coded = max(codes, key=lambda column: _changes(table.cells(column)), default=None)
        if coded is not None:
            texts["kind"] = coded
    native = sensors[0].clock is not None and not guessed and not is_renamed(options)
    native &= set(NATIVE_NAMES[1:4]) <= {name.strip().lower() for name in names}
    return Plan(sensors, texts, native, guessed)


def _may_be_codes(name: str, cells: list[str]) -> bool:
    """Whether a column could say which sensor each row's bare x, y and z are from."""
    is_named = re.search(r"type|sensor|code|id\b|src|source|chan", name, re.IGNORECASE)
    longest = 4 if _changes(cells) > len(cells) / 4 else 2
    is_short = all(
        len(cell.removesuffix(".0")) <= longest or sensor_of(cell).sensor for cell in cells
    )
    return is_short and (1 if is_named else 2) <= len(set(cells)) <= 6


def _changes(cells: list[str]) -> int:
    return sum(one != other for one, other in pairwise(cells))


def is_one_sequence(table: Table, plan: Plan) -> bool:
    """Whether its rows seem to be one unit's, and in order of time."""
    places = {each.meaning.rest for each in plan.sensors if each.meaning.sensor == "accel"}
    if set(plan.texts) - {"label"} or len(places) > 1:
        return False
    if (clock := plan.sensors[0].clock) is None:
        return True
    cells = table.cells(clock.column)
    return len(set(cells)) < 2 or (cells[0] < cells[-1] if clock.kind == "stamp" else _rises(cells))


def is_renamed(options: ReadOptions) -> bool:
    """Whether --columns stands in for the header, rather than mending some of its names."""
    return not all("=" in name for name in options.columns)


def _given_names(table: Table, width: int, given: tuple[str, ...]) -> list[str]:
    """`--columns` lists every column, or says what some are, as in `who=person`."""
    header = table.names + [""] * (width - len(table.names))
    if all("=" in name for name in given):
        names, places = list(header), {name.casefold(): at for at, name in enumerate(header)}
        for old, _, new in (name.rpartition("=") for name in given):
            if old.strip().casefold() not in places:
                shown = quoted(", ".join(header), 120)
                raise AnywearError(f"--columns names {quoted(old)}, but its columns are {shown}.")
            names[places[old.strip().casefold()]] = _known(new.strip())
    elif len(given) > width:
        raise AnywearError(f"--columns names {len(given)} columns; it has {width}.")
    else:
        names = list(map(_known, given))
        if "sensor" in (rest := header[len(names) :]):  # without it, sensors' rows would be mixed
            names += [name if name == "sensor" else "-" for name in rest]
    for at, (name, old) in enumerate(zip(names, header, strict=False)):
        found, unit = meaning(name), unit_in(old)
        measures = {"time": "time", "axis": quantity(found.sensor)}.get(found.role)
        if measures and not found.unit and unit_of(measures, unit):  # the header's unit still holds
            names[at] = f"{name} ({unit})"
    return names


def _known(name: str) -> str:
    if name not in ("-", "") and not meaning(name).role:
        known = ", ".join([*NATIVE_NAMES, "person", "device", "sensor"])
        raise AnywearError(f"--columns {quoted(name)} is unknown. Use {known} or -.")
    return name


def _names(table: Table, options: ReadOptions, notes: list[str]) -> tuple[list[str], bool]:
    width = len(table.sample[0]) if table.sample else len(table.names)
    if options.columns:
        table.names = _given_names(table, width, options.columns)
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
    axes = [column for column, name in enumerate(table.names) if meaning(name).role == "axis"]
    if table.is_spaced and table.sample and axes and not table.cells(axes[-1]):
        raise AnywearError(
            "its header and its rows are separated differently: the names outnumber the "
            f"numbers. {COLUMNS_HINT}"
        )
    return table.names, False


def _guess(table: Table) -> list[str]:
    """Time, then three, six or nine axes in our order. Physics checks it later.

    A label may come last, or else first, after its person. A sensor's name may flank the time.
    """
    columns = [table.cells(column) for column in range(len(table.names))]
    kinds = "".join(map(_kind, columns))
    found = re.fullmatch(r"([cl]?l)?(k?d?[sr]k?|k)?((?:[ncr]{3}){1,3})(l?)", kinds)
    if not found or (found[1] and (found[4] or not found[2])):
        raise NoMotion(f"it has no header, and {len(columns)} columns. {COLUMNS_HINT}")
    roles = {"c": "person", "l": "label", "d": "date", "s": "time", "r": "time", "k": "sensor"}
    before = [roles[kind] for kind in re.sub("^ll", "cl", kinds[: found.start(3)])]
    if not before and kinds[0] == "r":  # a time, and too few axes
        raise NoMotion(f"it has no header, and {len(columns)} columns. {COLUMNS_HINT}")
    return [*before, *NATIVE_NAMES[1 : 1 + len(found[3])], *["label"] * len(found[4])]


def _kind(cells: list[str]) -> str:
    """Date, stamp, rising, constant, number, kind of sensor or label, by its initial."""
    if not cells:
        return "l"
    if is_date(cells[0]) or is_stamp(cells[0]):
        return "d" if is_date(cells[0]) else "s"
    numbers = list(filter(is_number, cells))
    if len(numbers) < 0.8 * len(cells):  # a few may be damaged
        return "k" if names_sensors(cells) and _changes(cells) else "l"
    return "r" if _rises(numbers) else "c" if len(set(numbers)) == 1 else "n"


def _rises(cells: list[str]) -> bool:
    try:
        numbers = [float(cell.replace(",", ".")) for cell in cells if is_number(cell)]
    except ValueError:
        return False
    rising = sum(b >= a for a, b in pairwise(numbers))
    return len(numbers) > 1 and numbers[0] != numbers[-1] and rising >= 0.95 * (len(numbers) - 1)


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
        # Where a sensor is there both in counts and in a unit, the unit is the one to read.
        rank = key.rank + repeat / 100 + (0 if unit else 0.5)
        groups.append((columns, replace(key, unit=unit, rank=rank)))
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
            clock = Clock(column, names[column], "stamp", "", date, zone_of(cells[0]))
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
