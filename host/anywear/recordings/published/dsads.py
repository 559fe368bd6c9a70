"""Barshan and Altun, Daily and Sports Activities: `aNN/pN/sNN.txt`, five units in each row."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import numpy as np
import polars as pl

from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.published.layout import Found, matching
from anywear.recordings.recording import Recording
from anywear.recordings.sensors.constants import TYPICAL_FIELD

NAME = "DSADS"
RATE = 25
SEGMENT_ROWS = 125
POSITIONS = ("torso", "right_arm", "left_arm", "right_leg", "left_leg")
ACTIVITIES = (
    "sitting", "standing", "lying_on_back", "lying_on_right_side", "stairs_up", "stairs_down",
    "standing_in_elevator", "moving_in_elevator", "walking", "treadmill_flat",
    "treadmill_inclined", "running", "stepper", "cross_trainer", "cycling_horizontal",
    "cycling_vertical", "rowing", "jumping", "basketball",
)  # fmt: skip


def find(path: Path) -> Found:
    return matching(path, r"a(0[1-9]|1\d)/(p\d)/s(\d\d)\.txt")


def read(files: Found, options: ReadOptions) -> Iterator[Recording]:
    units = [i for i, position in enumerate(POSITIONS) if options.wants(position=position)]
    columns = [9 * unit + axis for unit in units for axis in range(9)]
    schema = {str(column): pl.Float64 for column in range(9 * len(POSITIONS))}
    for folder, group in groupby(files, lambda file: file[0].parent):
        segments = list(group)
        activity, person, _ = segments[0][1].groups()
        if not units or not options.wants(person):
            continue
        texts = [path.read_bytes().strip() for path, _ in segments]
        table = pl.read_csv(b"\n".join(texts), has_header=False, schema=schema, columns=columns)
        rows = np.concatenate(
            [(int(name[3]) - 1) * SEGMENT_ROWS + np.arange(SEGMENT_ROWS) for _, name in segments]
        )
        if len(rows) != len(table) or any(table.null_count().row(0)):
            raise ValueError(f"the segments in {folder} are not all 125 rows of 45 numbers")
        for unit, values in zip(units, np.hsplit(table.to_numpy(), len(units)), strict=True):
            real = values.any(axis=1)  # some segments are padded with zeros, which leak the label
            yield Recording(
                time=rows[real] / RATE,
                accel=values[real, 0:3],
                gyro=values[real, 3:6],
                mag=values[real, 6:9] * TYPICAL_FIELD,
                labels=constant_labels(ACTIVITIES[int(activity) - 1], int(real.sum())),
                person=person,
                position=POSITIONS[unit],
                take=f"a{activity}",
                source=str(folder),
            )
