"""Laidig et al., BROAD: a MATLAB file for each trial, with optical ground truth."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from anywear.recordings.options import ReadOptions
from anywear.recordings.published.layout import Found, matching, read_matlab
from anywear.recordings.recording import Recording

NAME = "BROAD"


@dataclass(frozen=True, eq=False)
class GroundTruth:
    """Row for row with the trial's recording."""

    quaternions: np.ndarray  # (n, 4) w first, sensor to ENU; NaN where the cameras lost the unit
    movement: np.ndarray  # (n,) bool: the rows that the benchmark scores


def find(path: Path) -> Found:
    return matching(path, r"(\d\d_(?:un)?disturbed_\w+)\.mat")


def read(files: Found, options: ReadOptions) -> Iterator[Recording]:
    for path, name in files:
        trial = read_matlab(path)
        accel, gyro, mag = (
            trial[f"imu_{s}"].astype(float, order="C") for s in ("acc", "gyr", "mag")
        )
        time = np.arange(len(accel)) / trial["sampling_rate"].item()
        yield Recording(time, accel, gyro, mag, take=name[1], source=str(path))


def ground_truth(recording: Recording) -> GroundTruth:
    trial = read_matlab(Path(recording.source))
    return GroundTruth(trial["opt_quat"], trial["movement"].ravel().astype(bool))
