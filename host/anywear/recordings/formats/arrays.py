"""Parquet tables and NumPy arrays, a part at a time."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from anywear.recordings import limits
from anywear.recordings.formats.source import Source, decoding
from anywear.recordings.problems import NoMotion
from anywear.recordings.tables.table import Table, table_of_frames
from anywear.support.errors import AnywearError

_CELLS_AT_ONCE = 4_000_000
_MOST_ROWS_PER_BYTE = 50  # a long run of one value takes no room at all


def read_parquet(source: Source) -> Table:
    def frames() -> Iterator[pl.DataFrame]:
        with decoding("parquet file"):
            table = pl.scan_parquet(source.seekable(), glob=False, hive_partitioning=False)
            schema = table.collect_schema()
            columns = [cell for name, kind in schema.items() for cell in _flat(name, kind)]
            count = table.select(pl.len()).collect().item()
            size = source.path.stat().st_size
            limits.check_unpacking(size, count * limits.MAX_PACKING_RATIO // _MOST_ROWS_PER_BYTE)
            for first, rows in _parts(count, len(columns), source):
                yield table.slice(first, rows).select(columns).collect()

    return table_of_frames(frames())


def _flat(name: str, kind: pl.DataType) -> list[pl.Expr]:
    """Numbers and text, with a column for each field of a struct, and for each of three values."""
    column = pl.col(name)
    if isinstance(kind, pl.Struct):
        plain = (field.name for field in kind.fields if not field.dtype.is_nested())
        return [column.struct.field(field).alias(f"{name} {field}") for field in plain]
    if isinstance(kind, pl.List | pl.Array):
        if not kind.inner.is_numeric():
            return []
        listed = column.cast(pl.List(pl.Float64))
        three = pl.when(listed.list.len() == 3).then(listed)
        return [
            three.list.get(i, null_on_oob=True).alias(f"{name} {a}") for i, a in enumerate("xyz")
        ]
    if isinstance(kind, pl.Duration):
        return [(column.dt.total_nanoseconds() / 1e9).alias(f"{_clock(name)} (s)")]
    if isinstance(kind, pl.Datetime):
        layout = "%Y-%m-%d %H:%M:%S%.9f" + "%:z" * bool(kind.time_zone)
        return [column.dt.to_string(layout).alias(_clock(name))]
    return [] if kind == pl.Binary else [column if kind.is_numeric() else column.cast(pl.String)]


def _clock(name: str) -> str:
    return "time" if name.startswith("__index") else name  # pandas leaves its index unnamed


def read_npy(source: Source) -> Table:
    if b"|O" in source.start.partition(b"\n")[0]:
        raise AnywearError(
            "it holds pickled objects, which could run code and are never loaded. Save an array "
            "of numbers, with a row for each sample."
        )
    with decoding("NumPy file"):
        file = source.seekable()
        array = np.load(file, "r" if isinstance(file, Path) else None, allow_pickle=False)
    if array.ndim == 2 and array.shape[0] < min(array.shape[1], 16):
        array = array.T  # a row for each axis
    fields = [n for n in array.dtype.names or () if array.dtype[n].kind in "iufSU"]
    if not (array.ndim == 1 and fields) and not (array.ndim == 2 and array.dtype.kind in "iuf"):
        raise NoMotion(
            f"it holds an array of {array.dtype.name} in the shape {array.shape}. A recording is "
            "numbers, with a row for each sample and a column for each axis."
        )
    width = len(fields) or array.shape[1]

    def frames() -> Iterator[pl.DataFrame]:
        for first, rows in _parts(len(array), width, source):
            part = array[first : first + rows]
            columns = {n: part[n] for n in fields} or {str(i): c for i, c in enumerate(part.T)}
            with decoding("NumPy file"), np.errstate(all="ignore"):
                frame = {
                    n: c.astype(str if c.dtype.kind in "SU" else float) for n, c in columns.items()
                }
            yield pl.DataFrame(frame)

    return table_of_frames(frames(), is_named=bool(fields))


def _parts(count: int, width: int, source: Source) -> Iterator[tuple[int, int]]:
    if width > limits.MAX_COLUMNS:
        raise AnywearError(
            f"it has over {limits.MAX_COLUMNS:,} columns, which is the limit. A recording has one "
            "sample in each row."
        )
    rows = _CELLS_AT_ONCE // max(width, 8)
    for first in range(0, count if width else 0, rows):
        source.advance(first / count)
        yield first, rows
