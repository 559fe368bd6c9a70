"""What the bench board's sensor feels."""

from pathlib import Path

import numpy as np

from anywear.chain.field import with_sensor_errors
from anywear.recordings import ReadOptions, load, load_demo
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_core.units import GRAVITY_MS2
from anywear_tools.archives import find_dataset

_SECONDS, _RATE_HZ = 120, 25


def walking_and_rest(data: Path) -> tuple[Recording, Recording, str]:
    """With words for them. The rest gets a cheap sensor's noise, on top of its own."""
    try:
        folder = find_dataset(data, "dsads")
    except AnywearError:
        feedback.warn(f"{data} has no DSADS, so a shoulder exercise stands in for walking.")
        return max(load_demo(), key=len), on_a_table(), "a shoulder exercise from the demo"
    recordings = load(folder, ReadOptions(people=("p2",), positions=("right_leg",)))
    doing = {next(each.spans())[0]: each.rows(slice(0, _SECONDS * _RATE_HZ)) for each in recordings}
    return doing["walking"], _noisy(doing["sitting"]), "DSADS walking, right leg"


def on_a_table() -> Recording:
    time = np.arange(_SECONDS * _RATE_HZ) / _RATE_HZ
    accel = np.tile([0, 0, GRAVITY_MS2], (len(time), 1))
    return _noisy(Recording(time, accel, 0 * accel))


def _noisy(recording: Recording) -> Recording:
    return with_sensor_errors(recording, np.random.default_rng(0))
