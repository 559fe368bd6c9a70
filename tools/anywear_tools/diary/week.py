"""Times `anywear diary` on a week of six-axis samples at 100 Hz. It needs 4 GB of disk."""

import json
import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click
import numpy as np
import polars as pl

from anywear_tools.diary.stitching import DAY_SECONDS, stitched_day

RATE = 100
TARGET_SECONDS, TARGET_BYTES = 300, 2e9


def _write(path: Path, data: Path, days: int) -> None:
    with path.open("wb") as file:
        for number in range(days):
            day = stitched_day(data, rate=RATE, seed=number)
            assert day.gyro is not None
            columns = {"time": day.time + number * DAY_SECONDS}
            for sensor, values in (("a", day.accel), ("g", day.gyro)):
                named = zip("xyz", values.T, strict=True)
                columns |= {sensor + axis: np.ascontiguousarray(column) for axis, column in named}
            pl.DataFrame(columns).write_csv(file, include_header=not number, float_precision=3)


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, path_type=Path))
@click.option("--days", type=click.IntRange(1), default=7, show_default=True)
@click.option("--report", type=click.Path(path_type=Path), default="build/week.html")
def main(data: Path, days: int, report: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source, output = Path(scratch, "week.csv"), Path(scratch, "week.json")
        # Apart, since a child's peak of memory would include that of its parent.
        writer = multiprocessing.get_context("spawn").Process(
            None, _write, args=(source, data, days)
        )
        writer.start()
        writer.join()
        options = ("--json", "--start", "2025-06-02 00:00", "--report", str(report))
        command = [sys.executable, "-m", "anywear", "diary", str(source), *options]
        started = time.perf_counter()
        with output.open("wb") as file:
            _, status, usage = os.wait4(subprocess.Popen(command, stdout=file).pid, 0)
        seconds = time.perf_counter() - started
        if status or writer.exitcode:
            raise click.ClickException("no diary was made.")
        size, diary = source.stat().st_size, json.loads(output.read_bytes())
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    hours = sum(diary["seconds"].values()) / 3600
    click.echo(
        f"{size / 1e9:.1f} GB in {seconds:.0f} s ({usage.ru_utime + usage.ru_stime:.0f} s of CPU), "
        f"{peak / 1e9:.2f} GB of memory at most: {hours:.1f} hours in {len(diary['bouts']):,} bouts"
    )
    if seconds > TARGET_SECONDS or peak > TARGET_BYTES:
        raise click.ClickException("over the target of five minutes and 2 GB.")


if __name__ == "__main__":
    main()
