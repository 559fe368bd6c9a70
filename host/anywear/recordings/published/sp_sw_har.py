"""Matey-Sanz et al., smartphone and smartwatch: `sNN/sNN_RUN_sp.csv` and `_sw.csv`."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import polars as pl

from anywear.recordings.clocks.clock import spread_bursts
from anywear.recordings.labels.per_sample import column_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.published.layout import Found, matching
from anywear.recordings.recording import Recording

NAME = "sp-sw-har"
POSITIONS = {"sp": "pocket", "sw": "wrist"}
_ACCEL, _GYRO = ([f"{axis}_{sensor}" for axis in "xyz"] for sensor in ("acc", "gyro"))


def find(path: Path) -> Found:
    return matching(path, r"(s\d\d)_(\d\d)_(sp|sw)\.csv")


def read(files: Found, options: ReadOptions) -> Iterator[Recording]:
    wanted = [file for file in files if options.wants(file[1][1], POSITIONS[file[1][3]])]
    for (person, take), units in groupby(wanted, lambda file: file[1].groups()[:2]):
        tables = [(path, POSITIONS[name[3]], _table(path)) for path, name in units]
        start_ms = min(table["timestamp"][0] for *_, table in tables)
        times = [spread_bursts((t["timestamp"].to_numpy() - start_ms) / 1000) for *_, t in tables]
        start = min(time[0] for time in times)
        for time, (path, position, table) in zip(times, tables, strict=True):
            yield Recording(
                time=time - start,
                accel=table.select(_ACCEL).to_numpy(order="c"),
                gyro=table.select(_GYRO).to_numpy(order="c"),
                labels=column_labels(table["label"], str.lower),
                person=person,
                position=position,
                take=take,
                source=str(path),
            )


def _table(path: Path) -> pl.DataFrame:
    floats = dict.fromkeys([*_ACCEL, *_GYRO, "timestamp"], pl.Float64)
    table = pl.read_csv(path.read_bytes(), schema_overrides=floats, infer_schema=False)
    return table.drop_nulls(list(floats)).sort("timestamp", maintain_order=True)
