"""Perneel's Xsens exports: `tpPERSON-TRIAL-ACTIVITY-NNN_UNIT.csv`, a file for each unit."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import numpy as np
import polars as pl

from anywear.recordings.clocks.clock import unwrap
from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.published.layout import Found, matching
from anywear.recordings.recording import Recording
from anywear.recordings.sensors.constants import TYPICAL_FIELD

NAME = "Perneel's set"
RATE = 100
POSITIONS = {"00B42D71": "wrist", "00B42D0F": "thigh", "00B42D95": "ankle"}
_LABELS = {
    "upstairs": "stairs_up",
    "downstairs": "stairs_down",
    "sitting": "sitting_down",  # these two are the transitions, not the postures
    "standing": "standing_up",
}
_COUNTER_RANGE = 65_536
_COLUMNS = ["PacketCounter", *(f"{s}_{axis}" for s in ("Acc", "Gyr", "Mag") for axis in "XYZ")]


def find(path: Path) -> Found:
    return matching(path, rf"(tp\d+)-(\d+-([A-Za-z]+))-\d+_({'|'.join(POSITIONS)})\.(?:csv|txt)")


def read(files: Found, options: ReadOptions) -> Iterator[Recording]:
    wanted = [file for file in files if options.wants(file[1][1], POSITIONS[file[1][4]])]
    for (person, take, activity), units in groupby(wanted, lambda file: file[1].groups()[:3]):
        tables = [(path, POSITIONS[name[4]], _table(path)) for path, name in units]
        # The units of one trial count together, from wherever the base station had got to.
        firsts = unwrap(np.array([table[0, 0] for *_, table in tables]), _COUNTER_RANGE)
        for first, (path, position, table) in zip(firsts - firsts.min(), tables, strict=True):
            counts, rows = np.unique(unwrap(table[:, 0], _COUNTER_RANGE), return_index=True)
            yield Recording(
                time=(counts - counts[0] + first) / RATE,
                accel=table[rows, 1:4],
                gyro=table[rows, 4:7],
                mag=table[rows, 7:10] * TYPICAL_FIELD,
                labels=constant_labels(_LABELS.get(activity.lower(), activity.lower()), len(rows)),
                person=person,
                position=position,
                take=take,
                source=str(path),
            )


def _table(path: Path) -> np.ndarray:
    text = path.read_bytes()
    text = text[text.index(b"PacketCounter") :]
    separator = chr(text[len("PacketCounter")])
    floats = dict.fromkeys(_COLUMNS, pl.Float64)
    table = pl.read_csv(
        text, separator=separator, columns=_COLUMNS, schema_overrides=floats, infer_schema=False
    )
    values = table.select(_COLUMNS).to_numpy()
    return values[np.isfinite(values).all(axis=1)]
