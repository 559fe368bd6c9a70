"""Writes the native recording format."""

import re
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path

import numpy as np
import polars as pl

from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError
from anywear.support.files import atomic_path
from anywear.support.text import escape_formula

_TIME_DECIMALS = 9
_VALUE_DECIMALS = 6  # far below any sensor's noise, and below the board's integer units
_ROWS_AT_ONCE = 500_000


def write_native(recording: Recording, path: Path | str, overwrite: bool = False) -> None:
    """Save a recording as CSV. The file appears whole or not at all."""
    write_pieces([recording], Path(path), overwrite)


def write_pieces(pieces: Iterable[Recording], path: Path, overwrite: bool = False) -> None:
    with atomic_path(path, overwrite) as scratch, scratch.open("wb") as file:
        file.writelines(text.encode() for text in native_text(pieces))


def write_data_folder(recordings: list[Recording], folder: Path, overwrite: bool = False) -> None:
    """Save recordings as `PERSON/TAKE.@POSITION.csv`. If one is in the way, none is written."""
    paths: dict[str, Path] = {}
    for recording in recordings:
        person, take = _file_name(recording.person), _file_name(recording.take) or "recording"
        position = _file_name(recording.position).replace(".", "_")
        for number in count(1):
            name = take + (f".{number}" if number > 1 else "") + (f".@{position}" * bool(position))
            path = folder / (person or "unknown") / f"{name}.csv"
            if paths.setdefault(str(path).casefold(), path) is path:
                break
        if path.exists() and not overwrite:
            raise AnywearError(f"{path} already exists. Choose another folder, or give --force.")
    for recording, path in zip(recordings, paths.values(), strict=True):
        write_native(recording, path, overwrite)


def _file_name(text: str) -> str:
    return re.sub(r"[^\w .+-]", "_", text)[:80].strip(". ")


def native_text(pieces: Iterable[Recording]) -> Iterator[str]:
    """The content of one file of them all, in parts. The first piece decides the columns."""
    columns: list[str] = []
    for rows in (rows for piece in pieces for rows in _pieces(piece)):
        is_first, columns = not columns, columns or rows.columns
        rows = rows.select(name if name in rows else pl.lit(None).alias(name) for name in columns)
        yield rows.write_csv(include_header=is_first, float_scientific=False)


def _pieces(recording: Recording) -> Iterator[pl.DataFrame]:
    emg_done = 0
    for first in range(0, max(len(recording), 1), _ROWS_AT_ONCE):
        last = first + _ROWS_AT_ONCE
        rows = _motion_rows(recording, slice(first, last))
        if (emg := recording.emg) is not None:
            until = recording.time[last] if last < len(recording) else np.inf
            part = slice(emg_done, int(np.searchsorted(emg.time, until)))
            rows, emg_done = _with_emg(rows, emg.time[part], emg.values[part]), part.stop
        yield rows


def _motion_rows(recording: Recording, rows: slice) -> pl.DataFrame:
    columns = [pl.Series("time", np.round(recording.time[rows].astype(float), _TIME_DECIMALS))]
    for prefix, values in (("a", recording.accel), ("g", recording.gyro), ("m", recording.mag)):
        if values is not None:
            rounded = np.round(values[rows].astype(float), _VALUE_DECIMALS) + 0.0  # no "-0.0"
            columns += [pl.Series(prefix + axis, rounded[:, i]) for i, axis in enumerate("xyz")]
    if recording.labels is not None:
        labels = recording.labels[rows].tolist()
        cells = {label: escape_formula(label) or None for label in set(labels)}
        columns.append(pl.Series("label", [cells[label] for label in labels], pl.String))
    return pl.DataFrame(columns)


def _with_emg(motion: pl.DataFrame, time: np.ndarray, values: np.ndarray) -> pl.DataFrame:
    """Samples taken at one instant share a row; the others leave the missing cells empty."""
    channels = {f"emg{i}": channel for i, channel in enumerate(values.T, 1)}
    muscles = pl.DataFrame({"time": np.round(time.astype(float), _TIME_DECIMALS), **channels})
    return motion.join(muscles, on="time", how="full", coalesce=True).sort("time")
