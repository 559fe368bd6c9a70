"""Pacifici et al., Italian Sign Language letters from a Myo armband: `LETTER/UUID.json`."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.published.layout import Found, matching
from anywear.recordings.recording import Emg, Recording
from anywear.recordings.sensors.constants import DEGREE, GRAVITY

NAME = "the Italian Sign Language set"
POSITION = "forearm"


def find(path: Path) -> Found:
    return matching(path, r"([A-Z])/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\.json")


def read(files: Found, options: ReadOptions) -> Iterator[Recording]:
    for path, name in files:
        sign = json.loads(path.read_bytes())
        motion, muscles = sign["imu"]["data"], np.array(sign["emg"]["data"], float)
        yield Recording(
            time=np.arange(len(motion)) / sign["imu"]["frequency"],
            accel=np.array([sample["acceleration"] for sample in motion]) * GRAVITY,
            gyro=np.array([sample["gyroscope"] for sample in motion]) * DEGREE,
            labels=constant_labels(name[1], len(motion)),
            emg=Emg(np.arange(len(muscles)) / sign["emg"]["frequency"], muscles),
            position=POSITION,
            take=name[2],
            source=str(path),
        )
