"""Finds out what kind of thing a path is, and reads it."""

from pathlib import Path

import polars as pl

from anywear.errors import AnywearError
from anywear.readers.labels import column_labels, constant_labels, unescape_formula
from anywear.readers.options import ReadOptions
from anywear.readers.ordering import natural
from anywear.readers.published import read_published
from anywear.recording import Emg, Recording


def load(path: Path | str, options: ReadOptions = ReadOptions()) -> list[Recording]:  # noqa: B008
    """The recordings in a file, a data folder or a public data set."""
    path = Path(path)
    if not path.exists():
        raise AnywearError(f"{path} does not exist.")
    found = read_published(path, options)
    if found is None:
        files = sorted(path.rglob("*.csv"), key=natural) if path.is_dir() else [path]
        files = [file for file in files if not file.name.endswith(".skeleton.csv")]
        found = [_native(file, file.parent.name if path.is_dir() else "") for file in files]
    found = [r for r in found if options.wants(r.person, r.position)]
    if not found:
        raise AnywearError(f"{path} holds no recordings of the people and positions asked for.")
    return found


def _native(path: Path, person: str) -> Recording:
    table = pl.read_csv(path.read_bytes(), infer_schema=False)
    table = table.with_columns(pl.exclude("label").cast(pl.Float64))
    motion, parts = table.drop_nulls("ax"), path.name.split(".")[:-1]
    accel, gyro, mag = (
        motion.select(f"{s}x", f"{s}y", f"{s}z").to_numpy(order="c") if f"{s}x" in table else None
        for s in "agm"
    )
    assert accel is not None
    emg = None
    if "emg1" in table:
        muscles = table.drop_nulls("emg1")
        emg = Emg(muscles["time"].to_numpy(), muscles.select("^emg.*$").to_numpy(order="c"))
    labels = constant_labels(parts[0], len(motion))
    if "label" in table:
        labels = column_labels(motion["label"], unescape_formula)
    position = next((part[1:] for part in parts[1:] if part.startswith("@")), "")
    take = ".".join(part for part in parts if part != f"@{position}")
    time = motion["time"].to_numpy()
    return Recording(time, accel, gyro, mag, labels, emg, person, position, take, str(path))
