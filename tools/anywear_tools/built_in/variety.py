"""Widens the training sets towards people, places and sensors that they do not hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from anywear.chain.augment import Performance
from anywear.recordings.recording import Recording
from anywear_core.units import GRAVITY_MS2
from anywear_tools.built_in import limbs
from anywear_tools.built_in.shank import GAITS, striding_shank
from anywear_tools.built_in.sources import Bout
from anywear_tools.built_in.synthesis import repeated_movement

_EXCERPT_SECONDS = 13
_JUMP_SECONDS = (0.7, 2.4)  # a jump or two, which is then padded at rest
_LEAST_SECONDS = defaultdict(lambda: 3.0, other=0.7)  # getting up is that brief

# Excerpts of one person's label at one place; for `other`, of each of its activities.
_EXCERPTS = defaultdict(lambda: 14, other=5, still=10, running=8, cycling=21, rowing=21)
_SET_FACTORS = defaultdict(lambda: 1.0, dsads=3, umafall=0.6, sp_sw_har=0.6)  # by trials' length
_SIMULATED_STRIDES, _SIMULATED_MOVEMENTS = 700, 1500

_TEMPOS = defaultdict(lambda: (0.85, 1.2), other=(0.8, 1.3), walking=(0.78, 1.2))
# DSADS's people take stairs at 1.5 s a stride; most people are much quicker.
_DSADS_TEMPOS = {
    "walking": (0.8, 1.3), "running": (0.85, 1.1), "stairs_up": (1, 1.65), "stairs_down": (1, 1.7),
    "jumping": (0.7, 1.1), "cycling": (0.75, 1.3),
}  # fmt: skip
_MOTIONLESS_SETS = ("dsads", "motionsense")  # their people were told to keep still
STRIDING = ("walking", "stairs_up", "stairs_down")


@dataclass(frozen=True)
class Excerpt:
    recording: Recording
    label: str
    place: str
    activity: str = ""  # the publisher's name for it; none if it is simulated


def excerpts_of(bouts: Sequence[Bout], effort: float, rng: np.random.Generator) -> list[Excerpt]:
    """Of one person's bouts, in many styles. `effort` scales their number."""
    cells = defaultdict(list)
    for bout in bouts:
        if bout.recording.duration >= _LEAST_SECONDS[bout.label]:
            cells[bout.place, bout.label, bout.activity * (bout.label == "other")].append(bout)
    made: list[Excerpt] = []
    for own in cells.values():
        seconds = np.array([bout.recording.duration for bout in own])
        count = max(1, round(effort * _excerpt_count(own[0])))
        for index in rng.choice(len(own), count, p=seconds / seconds.sum()):
            made += _drawn_from(own[index], rng)
    return made


def simulated(effort: float, rng: np.random.Generator) -> list[Excerpt]:
    strides = [
        Excerpt(striding_shank(label, _EXCERPT_SECONDS, rng), label, "shank")
        for label in GAITS
        for _ in range(round(effort * _SIMULATED_STRIDES))
    ]
    return strides + [
        Excerpt(repeated_movement(_EXCERPT_SECONDS, rng), "other", "wrist")
        for _ in range(round(effort * _SIMULATED_MOVEMENTS))
    ]


def on_another_sensor(recording: Recording, rng: np.random.Generator) -> Recording:
    """Every label gets every set's flaws, so that no flaw gives a label away."""

    def strapped(values: np.ndarray, rattle: float) -> np.ndarray:
        """A loose strap rings, and a soft one damps."""
        return values + rattle * (values - gaussian_filter1d(values, 0.05 * recording.rate, axis=0))

    rattle, gyro = rng.uniform(-0.7, 0.8), recording.gyro
    if gyro is not None:
        lead = np.gradient(gyro, axis=0) * recording.rate * rng.normal(0, 0.01)  # of its filter
        gyro = (strapped(gyro, rattle + rng.normal(0, 0.3)) + lead) * np.exp(rng.normal(0, 0.1))
    changed = replace(recording, accel=strapped(recording.accel, rattle), gyro=gyro)
    if rng.uniform() < 0.25 and changed.rate > 22 and changed.duration > 2:
        changed = at_20_hz(changed)
    if rng.uniform() < 0.15:
        changed = replace(changed, accel=changed.accel.clip(-2 * GRAVITY_MS2, 2 * GRAVITY_MS2))
    return changed


def at_20_hz(recording: Recording) -> Recording:
    """As WISDM and UMAFall were sampled, with no filter against aliasing."""
    return recording.at(np.arange(recording.time[0], recording.time[-1], 1 / 20))


def _excerpt_count(bout: Bout) -> float:
    if bout.source == "umafall" and bout.label == "other" and bout.place != "wrist":
        return 2  # mostly a body that stands while its hands work
    is_long = bout.source == "wisdm" and bout.label != "other"
    return _EXCERPTS[bout.label] * _SET_FACTORS[bout.source] * (1 + is_long)


def _drawn_from(bout: Bout, rng: np.random.Generator) -> Iterator[Excerpt]:
    label, place, chance = bout.label, bout.place, rng.uniform()
    piece = _piece(bout.recording, _EXCERPT_SECONDS, rng)
    styled = _in_another_style(piece, bout, rng)
    yield Excerpt(styled, label, place, bout.activity)
    if label == "jumping" and chance < 0.7:
        yield Excerpt(_piece(styled, rng.uniform(*_JUMP_SECONDS), rng), label, place, bout.activity)
    # UMAFall's gyroscope is too coarse to move a sensor by.
    if piece.gyro is None or piece.duration < 5 or bout.source == "umafall":
        return
    if place in ("chest", "waist") and label in STRIDING:
        yield Excerpt(limbs.below_the_shoulder(styled, rng), label, "upper_arm")
    if place == "wrist" and chance < (0.6 if label in GAITS else 0.15 * (label == "other")):
        yield Excerpt(limbs.above_the_elbow(styled, rng), label, "upper_arm")
    if bout.recording.position == "right_leg" and label in ("cycling", "rowing", "jumping"):
        yield Excerpt(limbs.below_the_knee(styled, rng), label, "shank")


def _piece(recording: Recording, seconds: float, rng: np.random.Generator) -> Recording:
    rows = round(seconds * recording.rate)
    first = int(rng.integers(max(1, len(recording) - rows)))
    return recording.rows(slice(first, first + rows))


def _in_another_style(piece: Recording, bout: Bout, rng: np.random.Generator) -> Recording:
    tempos = _TEMPOS[bout.label]
    if bout.source == "dsads":
        tempos = _DSADS_TEMPOS.get(bout.label, tempos)
    tempo = rng.uniform(*tempos)
    if bout.label == "still":  # outside a lab, people fidget
        swing = np.exp(rng.uniform(0, 2 if bout.source in _MOTIONLESS_SETS else 0.4))
        return Performance(piece).styled(tempo, swing, swing**0.7)
    swing = np.exp(rng.normal(0, 0.15))
    vigour = tempo ** rng.uniform(0.2, 0.9) * swing**0.5 * np.exp(rng.normal(0, 0.08))
    return Performance(piece).styled(tempo, swing, vigour)
