"""The public data sets, under the built-in models' labels and places."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from anywear.recordings import ReadOptions, load
from anywear.recordings.recording import Recording
from anywear_tools.archives import find_dataset
from anywear_tools.built_in.people import SCORED, UNUSED

# Their licences let a model ship.
TRAINING_SETS = (
    "dsads", "motionsense", "sp_sw_har", "wisdm", "fallalld", "umafall", "selfback", "oxford_steps",
)  # fmt: skip

HAND_WORK = (
    "typing", "writing", "brushing_teeth", "eating_soup", "eating_chips", "eating_pasta",
    "eating_sandwich", "drinking", "folding_clothes", "clapping", "waving", "making_a_call",
    "opening_door", "raising_hands",
)  # fmt: skip

# A set's further activities are left out, since they mix these labels or lie between them: stairs
# in both directions, a stepper, a steep treadmill, shuffling, kicking a ball, burpees.
_ACTIVITIES = {
    "still": (
        "sitting", "seated", "standing", "lying", "lying_on_back", "lying_on_right_side",
        "lying_back", "lying_left", "lying_right", "lying_stomach", "standing_in_elevator",
        "sitting_in_transit", "standing_in_transit",
    ),
    "walking": (
        "walking", "walking_slow", "walking_fast", "walking_on_grass", "treadmill_flat", "turning",
    ),
    "running": ("running", "running_fast", "jogging"),
    "stairs_up": ("stairs_up", "stairs_up_fast"),
    "stairs_down": ("stairs_down", "stairs_down_fast"),
    "cycling": ("cycling_horizontal", "cycling_vertical"),
    "rowing": ("rowing",),
    "jumping": ("jumping",),
    "other": (
        *HAND_WORK, "dribbling", "playing_catch", "basketball", "moving_in_elevator", "bending",
        "sitting_down", "standing_up", "sitting_down_and_getting_up", "lying_down_and_getting_up",
        "arm_curl", "back_squat", "bb_bent_over_row", "bb_military_press", "bench_press",
        "deadlift", "good_morning", "lateral_raise", "leg_raised_crunch", "lunge", "push_press",
        "push_up", "squat",
    ),
}  # fmt: skip
LABELS = tuple(sorted(_ACTIVITIES))
_LABEL_OF = {theirs: ours for ours, names in _ACTIVITIES.items() for theirs in names}

_PLACE_OF = {
    "torso": "chest", "neck": "chest", "left_arm": "wrist", "right_arm": "wrist",
    "swinging_hand": "wrist", "left_leg": "thigh", "right_leg": "thigh", "ankle": "shank",
    "front_pocket": "pocket", "back_pocket": "pocket", "hand": "carried", "bag": "carried",
}  # fmt: skip


@dataclass(frozen=True)
class Bout:
    """One activity, without a break."""

    recording: Recording  # as its publisher names the person and the position
    source: str  # the data set
    activity: str  # the publisher's name for it
    label: str
    place: str

    @property
    def person(self) -> str:
        return f"{self.source} {self.recording.person}"


def training_bouts(folder: Path, sets: Iterable[str] = TRAINING_SETS) -> list[Bout]:
    """Of everyone who may train what ships."""
    return [
        bout
        for source in sets
        for bout in bouts_in(folder, source)
        if not any(is_among(bout, people) for people in (SCORED, UNUSED))
    ]


def is_among(bout: Bout, people: dict[str, str]) -> bool:
    return bout.recording.person in people.get(bout.source, "").split()


def bouts_in(folder: Path, source: str, people: Iterable[str] = ()) -> list[Bout]:
    recordings = load(find_dataset(folder, source), ReadOptions(people=tuple(people)))
    return [bout for recording in recordings for bout in bouts_of(recording, source)]


def bouts_of(recording: Recording, source: str) -> Iterator[Bout]:
    assert recording.labels is not None
    labels = recording.labels.copy()
    labels[labels == "turning"] = "walking"  # or every turn would look like a landing
    recording = replace(recording, labels=labels, mag=None)
    place = _PLACE_OF.get(recording.position, recording.position)
    for activity, rows in recording.spans():
        if activity in _LABEL_OF:
            for stretch in replace(recording, labels=None).rows(rows).stretches():
                yield Bout(stretch, source, activity, _LABEL_OF[activity], place)
