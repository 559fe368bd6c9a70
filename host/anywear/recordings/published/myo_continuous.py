"""Meals recorded with a Myo armband: `ID_IMU.txt`, `ID_EMG.txt`, and actions in video frames."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from anywear.recordings.clocks.clock import spread_bursts
from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.published.layout import Found, matching
from anywear.recordings.recording import Emg, Recording
from anywear.recordings.sensors.constants import DEGREE, GRAVITY

NAME = "the continuous Myo recordings"
POSITION = "forearm"
LABEL = "eating"
_USUAL_FRAME_RATE = 30.0


def find(path: Path) -> Found:
    files = matching(path, r"(\d{13})_IMU\.txt")
    return [(file, name) for file, name in files if file.with_name(f"{name[1]}_EMG.txt").exists()]


def read(files: Found, options: ReadOptions) -> Iterator[Recording]:
    for path, name in files:
        start_ms = int(name[1])  # the video starts here too
        motion = np.loadtxt(path, delimiter=",", ndmin=2)
        muscles = np.loadtxt(path.with_name(f"{name[1]}_EMG.txt"), delimiter=",", ndmin=2)
        time, emg_time = (
            spread_bursts(np.maximum.accumulate(rows[:, 0] - start_ms) / 1000)
            for rows in (motion, muscles)
        )
        yield Recording(
            time=time,
            accel=motion[:, 5:8] * GRAVITY,
            gyro=motion[:, 8:11] * DEGREE,
            labels=_actions(path.with_name(f"{name[1]}_actions.txt"), start_ms, time),
            emg=Emg(emg_time, muscles[:, 1:]),
            position=POSITION,
            take=name[1],
            source=str(path),
        )


def _actions(path: Path, start_ms: int, time: np.ndarray) -> np.ndarray | None:
    if not path.exists():
        return None
    frame_rate = _USUAL_FRAME_RATE
    if (summary := path.with_name("summary.csv")).exists():
        rates = dict(pl.read_csv(summary.read_bytes()).select("ID", "avg_frame_rate").rows())
        frame_rate = rates.get(start_ms, frame_rate)
    labels = constant_labels("", len(time))
    for frames in np.loadtxt(path, delimiter=",", usecols=(0, 1), ndmin=2):
        labels[slice(*np.searchsorted(time, frames / frame_rate))] = LABEL
    return labels
