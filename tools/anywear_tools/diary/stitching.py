"""A made-up day, stitched from one person's real recordings of half a minute to two minutes."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
from scipy.signal import resample_poly

from anywear.recordings import ReadOptions, load
from anywear.recordings.recording import Recording
from anywear_core.units import GRAVITY_MS2
from anywear_tools.archives import find_dataset

DAY_SECONDS = 86_400
TAKEN_OFF = "taken_off"  # the one signal that is simulated: a table, and a sensor's noise

_BLEND_SECONDS = 0.3
_EDGE_SECONDS = 2  # people start and stop there
_ACCEL_NOISE, _GYRO_NOISE = 0.02, 0.002

# By place: the data set, a person who trained no built-in model, and the labels for each doing.
_SOURCES = {
    "pocket": ("pdiot", "s07", {
        "sit": ["sitting"], "eat": ["sitting"], "stand": ["standing"], "walk": ["walking"],
        "run": ["running"], "up": ["stairs_up"], "down": ["stairs_down"],
        "chores": ["moving_about", "shuffling", "standing"], "lie": ["lying_back", "lying_left"],
    }),
    "wrist": ("wisdm", "s1609", {
        "sit": ["sitting", "typing", "writing"], "eat": ["eating_soup", "eating_pasta", "drinking"],
        "stand": ["standing"], "walk": ["walking"], "run": ["running"], "up": ["stairs"],
        "down": ["stairs"], "chores": ["folding_clothes", "brushing_teeth"], "lie": ["sitting"],
    }),
}  # fmt: skip

# From midnight: a doing and its minutes. "desk" and "home" are broken up at random.
_PLAN = (
    "off 410, walk 2, chores 12, down 0.5, stand 6, eat 18, chores 8, walk 24, stand 7, sit 16, "
    "walk 9, up 1.5, desk 215, down 1.5, walk 12, stand 5, eat 30, walk 22, up 1.5, sit 95, "
    "desk 160, down 1.5, walk 10, stand 20, walk 21, home 25, walk 5, run 32, walk 7, up 0.5, "
    "stand 12, home 45, eat 30, chores 14, sit 70, walk 1, home 20, lie 35, chores 5, off 1440"
)
# The mean minutes of each round's doings.
_ROUNDS = {
    "desk": (("sit", 28), ("stand", 0.5), ("walk", 1.2), ("stand", 3), ("walk", 1.2)),
    "home": (("stand", 3), ("chores", 2), ("walk", 0.5), ("sit", 4), ("walk", 0.5)),
}


def stitched_day(data: Path, place: str = "pocket", rate: int = 50, seed: int = 0) -> Recording:
    """24 hours from midnight, with its labels. `place` is "pocket" or "wrist"."""
    name, person, labels = _SOURCES[place]
    recordings = load(find_dataset(data, name), ReadOptions(people=(person,), positions=(place,)))
    clips = {str(r.labels[0]): _values(r, rate) for r in recordings if r.labels is not None}
    random, blend = np.random.default_rng(seed), round(_BLEND_SECONDS * rate)
    values, truth = np.zeros((DAY_SECONDS * rate, 6)), np.full(DAY_SECONDS * rate, "", object)
    at = 0
    for doing, seconds in _doings(random):
        end = min(at + round(seconds * rate), len(values))
        choices = [label for label in labels.get(doing, ()) if label in clips]
        label = TAKEN_OFF if doing == "off" else str(random.choice(choices))
        while at < end:
            label = str(random.choice(choices)) if doing == "chores" else label
            clip = _on_a_table(random, 600 * rate) if doing == "off" else clips[label]
            clip = clip[random.integers(len(clip) // 2) :][: end - at + blend]
            shared = min(blend, at)
            share = np.linspace(0, 1, shared + 2)[1:-1, None]
            values[at - shared : at] += share * (clip[:shared] - values[at - shared : at])
            fresh = clip[shared:][: end - at]
            values[at : at + len(fresh)], truth[at : at + len(fresh)] = fresh, label
            at += len(fresh)
    day = Recording(np.arange(len(values)) / rate, values[:, :3], values[:, 3:], labels=truth)
    return replace(day, person=person, position=place, source="A stitched day")


def _doings(random: np.random.Generator) -> Iterator[tuple[str, float]]:
    for entry in _PLAN.split(", "):
        doing, minutes = entry.split()
        left = float(minutes) * 60 * random.uniform(0.94, 1.04)
        while left > 0:
            for each, mean in _ROUNDS.get(doing, ((doing, 0),)):
                seconds = min(left, random.gamma(3, mean * 20)) if mean else left
                left -= seconds
                yield each, seconds


def _values(recording: Recording, rate: int) -> np.ndarray:
    stretch = max(recording.stretches(), key=len)
    assert stretch.gyro is not None
    ratio = Fraction(rate, round(stretch.rate))
    values = np.hstack([stretch.accel, stretch.gyro])
    values = resample_poly(
        values, ratio.numerator, ratio.denominator, window=("kaiser", 10), padtype="mean"
    )
    return values[_EDGE_SECONDS * rate : -_EDGE_SECONDS * rate]


def _on_a_table(random: np.random.Generator, count: int) -> np.ndarray:
    noise = np.repeat([_ACCEL_NOISE, _GYRO_NOISE], 3)
    return random.normal([0, 0, GRAVITY_MS2, 0, 0, 0], noise, (count, 6))
