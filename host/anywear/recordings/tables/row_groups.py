"""Splits a table whose rows take turns between people, devices or sensors."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from anywear.recordings.labels.per_sample import tidy
from anywear.recordings.sensors.physics import pull
from anywear.recordings.tables.cells import Cells, Coded
from anywear.recordings.tables.columns import Plan
from anywear.recordings.tables.headers import names_sensors, sensor_of
from anywear.recordings.tables.table import Table
from anywear.recordings.tables.vocabulary import KINDS, words
from anywear.support.errors import AnywearError
from anywear.support.text import quoted

_MAX_GROUPS = 1_000
_MOST_SENSORS, _LONGEST_CODE = 32, 4
_USUAL_RATE = 50  # Hz; the clock is not known yet
_NAME = r"[^\W\d][\w ()/²^°]{0,40}"
_LEGENDS = (
    re.compile(rf"(?P<name>{_NAME}?) ?[=:]\s*(?P<code>\w{{1,4}})\s*(?:[,;)]|$)", re.MULTILINE),
    re.compile(
        rf"(?<!\w)(?P<code>\w{{1,4}}) ?(?:=|:|-|->)\s*(?P<name>{_NAME}?)"
        r"(?=\s*(?:[,;]|$|\w+ ?[=:]))",
        re.MULTILINE,
    ),
)


def decode_sensors(table: Table, plan: Plan, cells: Cells, given: str | None) -> None:
    """Put names in place of a column's codes, by the preamble's legend or `--sensor-codes`."""
    _unname_shared_axes(table, plan, cells, given)
    axes = next((channels.columns for channels in plan.sensors if not channels.meaning.sensor), ())
    for role in [role for role in ("kind", "device") if role in plan.texts and axes]:
        column = cells.texts[plan.texts[role]]
        codes = _codes(column)
        if len(codes) > _MOST_SENSORS or names_sensors(codes):
            if role == "kind":
                return
            continue
        if legend := _legend(given or table.preamble, codes):
            column.names[:] = [legend.get(code, "") for code in codes]
            plan.texts["kind"] = plan.texts.pop(role)
            return
        is_coded = role == "device" or max(map(len, codes), default=0) <= _LONGEST_CODE
        if is_coded and (sizes := _unlike_sizes([cells.numbers[a] for a in axes], column, codes)):
            shown = ", ".join(
                f"{quoted(code, 12)} about {size:.3g}" for code, size in sizes.items()
            )
            raise AnywearError(
                f"the column {quoted(table.names[plan.texts[role]])} seems to tell sensors apart "
                f"({shown}), but nothing says which is which. Say so with --sensor-codes, as in "
                "--sensor-codes CODE=acc,CODE=gyro."
            )


def _codes(column: Coded) -> list[str]:
    return [tidy(name).removesuffix(".0") for name in column.names]


def _unname_shared_axes(table: Table, plan: Plan, cells: Cells, given: str | None) -> None:
    """The one set of axes may be headed ax, ay, az, though each row says whose they are."""
    only, *others = plan.sensors
    if others or only.meaning.sensor != "accel" or "kind" not in plan.texts:
        return
    column = cells.texts[plan.texts["kind"]]
    if len(codes := _codes(column)) > _MOST_SENSORS:
        return
    names = codes if names_sensors(codes) else _legend(given or table.preamble, codes).values()
    take_turns = np.count_nonzero(np.diff(column.codes)) > len(column.codes) / 20
    if len({sensor_of(name).sensor for name in names} - {""}) > 1 or (
        take_turns and _unlike_sizes([cells.numbers[a] for a in only.columns], column, codes)
    ):
        plan.sensors[0] = replace(only, meaning=replace(only.meaning, sensor=""))


def _unlike_sizes(axes: list[np.ndarray], column: Coded, codes: list[str]) -> dict[str, float]:
    """Each code's usual length, if they cannot all be accelerometers: those feel one gravity."""
    pulls = {}
    for at, code in enumerate(codes if len(codes) > 1 else ()):
        rows = np.flatnonzero(column.codes == at)[:20_000]
        values = np.column_stack([axis[rows] for axis in axes])
        if code and len(values := values[np.isfinite(values).all(axis=1)]) > 10:
            pulls[code] = pull(values, _USUAL_RATE)
    sizes = {code: float(np.median(each.lengths)) for code, each in pulls.items()}
    measures = zip(*((sizes[code], p.size, p.share) for code, p in pulls.items()), strict=True)
    return sizes if sizes and any(max(each) > 2.5 * min(each) for each in measures) else {}


def _legend(text: str, codes: list[str]) -> dict[str, str]:
    """From `Gyroscope = 1` or `1: gyro`, or from clauses that each hold a code and a sensor."""
    text = text[:20_000].replace('"', "")
    legends = [
        {
            found["code"]: found["name"]
            for found in pattern.finditer(text)
            if found["code"] in codes and sensor_of(found["name"]).sensor
        }
        for pattern in _LEGENDS
    ]
    legends.append({})
    for clause in re.split(r"[,;|\n]| and ", text):
        own = set(codes) & set(re.findall(r"\w+(?:\.\d+)?", clause))
        name = " ".join(w for w in words(clause) if KINDS.get(w, "axis") not in ("axis", "time"))
        if len(own) == 1 and sensor_of(name).sensor:
            legends[-1][own.pop()] = name
    # In prose, one number beside one sensor may be chance.
    return max(legends[: None if len(legends[-1]) > 1 else -1], key=len)


def row_groups(
    table: Table, plan: Plan, cells: Cells, by_kind: bool
) -> Iterator[tuple[dict[str, str], np.ndarray]]:
    """Each group's person, device and kind of sensor, with a mask of its rows."""
    roles = _roles(table, plan, cells, by_kind)
    if not roles:
        yield {}, np.ones(len(cells.blank), bool)
        return
    sizes = [len(column.names) for column in roles.values()]
    keys = np.ravel_multi_index([column.codes for column in roles.values()], sizes)
    _, firsts = np.unique(keys, return_index=True)
    if len(firsts) > _MAX_GROUPS:
        raise AnywearError(
            f"it holds over {_MAX_GROUPS:,} people or devices, which is the limit. Split it."
        )
    for first in np.sort(firsts):
        texts = {role: tidy(column.names[column.codes[first]]) for role, column in roles.items()}
        yield texts, keys == keys[first]


def _roles(table: Table, plan: Plan, cells: Cells, by_kind: bool) -> dict[str, Coded]:
    roles = {r: cells.texts[c] for r, c in plan.texts.items() if r not in ("label", "take")}
    if kinds := roles.pop("kind", None):
        if names_sensors(kinds.names):
            roles |= {"kind": kinds} if by_kind else {}
        elif table.names[plan.texts["kind"]].lower().startswith("sensor"):
            roles.setdefault("device", kinds)  # each sensor is named for where it was worn
    if "device" in roles and len(roles["device"].names) < 2:
        del roles["device"]
    return roles
