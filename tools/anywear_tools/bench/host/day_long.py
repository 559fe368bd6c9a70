"""Times `anywear convert` on a day of nine axes at 100 Hz, and `inspect` on a logger's week.

It needs 2 GB of disk.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click
import numpy as np
import polars as pl

RATE = 100
TARGET_SECONDS, TARGET_BYTES = 60, 2e9
_HOUR = 3600 * RATE
_FILES = ("native", "export", "logger")


def _hour(hour: int, as_export: bool) -> pl.DataFrame:
    """A unit that rocks about x. The export has date-times, g, °/s and no units in its header."""
    row = hour * _HOUR + np.arange(_HOUR)
    angle, zero = 0.5 * np.sin(3 * row / RATE), np.zeros(_HOUR)
    up = np.array([zero, np.sin(angle), np.cos(angle)])
    values = np.vstack([up, [1.5 * np.cos(3 * row / RATE), zero, zero], -45 * up])
    values += np.random.default_rng(hour).normal(0, 0.004, values.shape)
    values[slice(3, 6) if as_export else slice(0, 3)] *= 180 / np.pi if as_export else 9.81
    stamps = np.datetime64("2024-03-05T08:00", "ms") + row * (1000 // RATE)
    names = [sensor + axis for sensor in "agm" for axis in "xyz"]
    columns = {"time": stamps if as_export else row / RATE, **dict(zip(names, values, strict=True))}
    table = pl.DataFrame(columns).with_columns(label=pl.lit(f"activity_{hour % 5}"))
    if as_export:  # with two rows swapped, one repeated and a cell lost
        table = table[np.r_[0:10, 11, 10, 12, 12:_HOUR]]
        table[20, "gy"] = None
    return table


def _write(path: Path, hours: int, as_export: bool) -> None:
    with path.open("wb") as file:
        for hour in range(hours):
            _hour(hour, as_export).write_csv(
                file,
                include_header=not hour,
                float_precision=5,
                separator=";" if as_export else ",",
                decimal_comma=as_export,
            )


def _write_axivity(path: Path, hours: int) -> None:
    """An AX3's file: a header, then blocks of 512 bytes, each with a time and 80 samples."""
    values = _hour(0, as_export=False).select("ax", "ay", "az").to_numpy()
    blocks = np.zeros((_HOUR // 80, 256), "<u2")
    blocks[:, [0, 1, 12, 14]] = 0x5841, 508, 0x324A, 80  # "AX", size, rate and axes, samples
    blocks[:, 15:255] = np.rint(values / 9.81 * 256).astype("<i2").reshape(len(blocks), -1)
    second, offset = np.divmod(np.arange(0, _HOUR, 80), RATE)
    blocks[:, 13] = -offset  # the sample that the time belongs to
    with path.open("wb") as file:
        file.write((b"MD\xfc\x03".ljust(36, b"\0") + b"\x4a").ljust(1024, b"\0"))
        for hour in range(hours):
            date = 24 << 26 | 3 << 22 | (1 + hour // 24) << 17 | hour % 24 << 12
            blocks[:, 8], blocks[:, 7] = np.divmod(date | second // 60 << 6 | second % 60, 1 << 16)
            blocks[:, 255] = -blocks[:, :255].sum(axis=1, dtype=np.int64)
            file.write(blocks.tobytes())


def _run(*arguments: str | Path) -> tuple[float, float, int]:
    """Seconds by the clock, seconds of CPU, and the peak of resident memory in bytes."""
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "anywear", *arguments])
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise click.ClickException("the file was not read.")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak


@click.command(help=__doc__)
@click.option("--hours", type=click.IntRange(1), default=24, show_default=True)
@click.argument("names", nargs=-1, type=click.Choice(_FILES))
def main(hours: int, names: tuple[str, ...]) -> None:
    missed = False
    for name in names or _FILES:
        with tempfile.TemporaryDirectory() as scratch:
            if name == "logger":
                _write_axivity(source := Path(scratch, "week.cwa"), 7 * hours)
                seconds, cpu, peak = _run("inspect", source)
            else:
                _write(source := Path(scratch, "day.csv"), hours, as_export=name == "export")
                seconds, cpu, peak = _run("convert", source, "-o", Path(scratch, "converted.csv"))
            click.echo(
                f"{name}: {source.stat().st_size / 1e6:.0f} MB in {seconds:.1f} s "
                f"({cpu:.1f} s of CPU), {peak / 1e9:.2f} GB at most"
            )
        missed |= seconds > TARGET_SECONDS or peak > TARGET_BYTES
    if missed:
        raise click.ClickException("over the target of a minute and 2 GB.")


if __name__ == "__main__":
    main()
