"""The public data sets under the built-in model's labels."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from anywear.recordings import ReadOptions, load
from anywear.recordings.recording import Recording
from anywear_tools.archives import find_dataset

TRAINING_SETS = ("dsads", "motionsense", "sp_sw_har")  # their licences let a model ship
CREDIT = [
    "Barshan and Altun, Daily and Sports Activities, doi:10.24432/C5C59F, CC BY 4.0",
    "Malekzadeh, Clegg, Cavallaro and Haddadi, MotionSense, MIT licence",
    "Matey-Sanz, Casteleyn and Granell, doi:10.1016/j.dib.2023.109809, CC BY 4.0",
]

# A set's other activities have no label of the model's, and are left out.
_LABELS = {
    "still": ("sitting", "standing", "lying_on_back", "lying_on_right_side"),
    "walking": ("walking", "treadmill_flat", "turning"),
    "running": ("running", "jogging"),
    "stairs_up": ("stairs_up",),
    "stairs_down": ("stairs_down",),
    "cycling": ("cycling_horizontal", "cycling_vertical"),
    "rowing": ("rowing",),
    "jumping": ("jumping",),
}
_LABEL_OF = {theirs: ours for ours, names in _LABELS.items() for theirs in names}


def recordings_of(
    folder: Path, sets: Iterable[str], people: tuple[str, ...] = ()
) -> list[Recording]:
    """People and positions are prefixed with their set, as in `dsads torso`."""
    options = ReadOptions(people=people)
    renamed = (
        _renamed(each, name) for name in sets for each in load(find_dataset(folder, name), options)
    )
    return [recording for recording in renamed if any(recording.spans())]


def _renamed(recording: Recording, name: str) -> Recording:
    labels = np.full(len(recording), "", object)
    for label, rows in recording.spans():
        labels[rows] = _LABEL_OF.get(label, "")
    person, position = f"{name} {recording.person}", f"{name} {recording.position}"
    return replace(recording, labels=labels, mag=None, person=person, position=position)
