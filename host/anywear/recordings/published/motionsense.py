"""Malekzadeh et al., MotionSense: `ACTIVITY_TRIAL/sub_N.csv`, from an iPhone's Core Motion."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.published.layout import Found, matching
from anywear.recordings.recording import Recording
from anywear.recordings.sensors.constants import GRAVITY

NAME = "MotionSense"
RATE = 50
POSITION = "pocket"
ACTIVITIES = {
    "dws": "stairs_down",
    "ups": "stairs_up",
    "wlk": "walking",
    "jog": "jogging",
    "sit": "sitting",
    "std": "standing",
}
_COLUMNS = [
    f"{s}.{axis}" for s in ("gravity", "userAcceleration", "rotationRate") for axis in "xyz"
]


def find(path: Path) -> Found:
    files = matching(path, rf"(({'|'.join(ACTIVITIES)})_\d+)/(sub_\d+)\.csv")
    # The download's B_ and C_ folders repeat the trials with one sensor each.
    return [file for file in files if not file[0].parent.parent.name.startswith(("B_", "C_"))]


def read(files: Found, options: ReadOptions) -> Iterator[Recording]:
    floats = dict.fromkeys(_COLUMNS, pl.Float64)
    for path, name in files:
        take, activity, person = name.groups()
        if not options.wants(person, POSITION):
            continue
        table = pl.read_csv(path.read_bytes(), schema_overrides=floats, infer_schema=False)
        values = table.select(_COLUMNS).to_numpy()
        rows = np.flatnonzero(np.isfinite(values).all(axis=1))
        yield Recording(
            time=rows / RATE,
            accel=-(values[rows, 0:3] + values[rows, 3:6]) * GRAVITY,
            gyro=values[rows, 6:9],
            labels=constant_labels(ACTIVITIES[activity], len(rows)),
            person=person,
            position=POSITION,
            take=take,
            source=str(path),
        )
