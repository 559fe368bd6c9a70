"""Chen, Jafari and Kehtarnavaz, UTD-MHAD: `aACTION_sPERSON_tTRIAL_inertial.mat`."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.published.layout import Found, matching, read_matlab
from anywear.recordings.recording import Recording
from anywear.recordings.sensors.constants import DEGREE, GRAVITY

NAME = "UTD-MHAD"
RATE = 50
LAST_WRIST_ACTION = 21
ACTIONS = (
    "swipe_left", "swipe_right", "wave", "clap", "throw", "arm_cross", "basketball_shoot",
    "draw_x", "draw_circle_clockwise", "draw_circle_counterclockwise", "draw_triangle", "bowling",
    "boxing", "baseball_swing", "tennis_swing", "arm_curl", "tennis_serve", "push", "knock",
    "catch", "pick_up_and_throw", "jog", "walk", "sit_to_stand", "stand_to_sit", "lunge", "squat",
)  # fmt: skip


def find(path: Path) -> Found:
    return matching(path, r"a(\d+)_(s\d+)_(t\d+)_inertial\.mat")


def read(files: Found, options: ReadOptions) -> Iterator[Recording]:
    for path, name in files:
        action, person, trial = int(name[1]), name[2], name[3]
        position = "right_wrist" if action <= LAST_WRIST_ACTION else "right_thigh"
        if not options.wants(person, position):
            continue
        values = read_matlab(path)["d_iner"].astype(float, order="C")
        yield Recording(
            time=np.arange(len(values)) / RATE,
            accel=values[:, 0:3] * GRAVITY,
            gyro=values[:, 3:6] * DEGREE,
            labels=constant_labels(ACTIONS[action - 1], len(values)),
            person=person,
            position=position,
            take=f"a{action}_{trial}",
            source=str(path),
        )


def skeleton_path(recording: Recording) -> Path | None:
    """The Kinect file of a trial, if it lies beside the trial or in `Skeleton/`."""
    inertial = Path(recording.source)
    name = inertial.name.replace("_inertial", "_skeleton")
    places = (inertial.with_name(name), inertial.absolute().parent.parent / "Skeleton" / name)
    return next((p for p in places if name != inertial.name and p.is_file()), None)
