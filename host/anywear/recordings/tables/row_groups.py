"""Splits a table whose rows take turns between people, devices or sensors."""

from collections.abc import Iterator

import numpy as np

from anywear.recordings.labels.per_sample import tidy
from anywear.recordings.tables.cells import Cells, Coded
from anywear.recordings.tables.columns import Plan
from anywear.recordings.tables.headers import Meaning, meaning
from anywear.recordings.tables.table import Table
from anywear.support.errors import AnywearError

_MAX_GROUPS = 1_000


def sensor_of(kind: str) -> Meaning:
    """What a cell such as `GYRO` says of its row's x, y and z."""
    return meaning(f"{kind} x")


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
    roles = {role: cells.texts[column] for role, column in plan.texts.items() if role != "label"}
    if kinds := roles.pop("kind", None):
        if any(sensor_of(name).sensor for name in kinds.names):
            roles |= {"kind": kinds} if by_kind else {}
        elif table.names[plan.texts["kind"]].lower().startswith("sensor"):
            roles.setdefault("device", kinds)  # each sensor is named for where it was worn
    if "device" in roles and len(roles["device"].names) < 2:
        del roles["device"]
    return roles
