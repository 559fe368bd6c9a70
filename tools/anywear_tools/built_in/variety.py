"""Widens the training sets towards people and places that they do not hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from anywear.chain.augment import Performance
from anywear.recordings.recording import Recording
from anywear_tools.built_in import limbs

_EXCERPT_SECONDS = 20
_EXCERPTS_PER_RECORDING = defaultdict(lambda: 6, still=2, walking=5, stairs_up=10, stairs_down=10)
_STRIDING = ("walking", "stairs_up", "stairs_down")
_JUMP_SECONDS = (0.7, 2.4)  # a jump or two, which training then pads at rest

# DSADS's people take stairs at 1.5 s a stride; most people are much quicker.
_LAB_TEMPOS = {
    "walking": (0.8, 1.35),
    "running": (0.85, 1.1),
    "stairs_up": (1, 1.75),
    "stairs_down": (1, 1.8),
    "jumping": (0.7, 1.1),
}
_OTHER_TEMPOS = (0.9, 1.25)


def widened(recordings: Sequence[Recording], rounds: int) -> list[Recording]:
    """Excerpts in many styles. Each round draws about four minutes a person, label and place."""
    rng = np.random.default_rng(0)
    takes: dict[tuple[str, str], dict[str, Recording]] = defaultdict(dict)
    pockets: list[Recording] = []
    walks: list[Recording] = []
    for recording in recordings:
        source, place = recording.position.split()
        if source == "dsads":
            takes[recording.person, recording.take][place] = recording
        else:
            (pockets if source == "motionsense" else walks).append(recording)
    made: list[Recording] = []
    for _ in range(rounds):
        for units in takes.values():
            for _ in range(_EXCERPTS_PER_RECORDING[_label(units["torso"])]):
                made += _all_over_the_body(units, rng)
        for recording in pockets:
            for _ in range(1 if _label(recording) == "still" else 2):
                made += _from_a_pocket(recording, rng)
    return made + [each for recording in walks for each in _short_walks(recording, rng)]


def _label(recording: Recording) -> str:
    return next(recording.spans())[0]


def _excerpts(units: Sequence[Recording], rng: np.random.Generator) -> list[Recording]:
    """The same moments of simultaneous units, without a gap."""
    rows = round(_EXCERPT_SECONDS * units[0].rate)
    first = int(rng.integers(max(1, len(units[0]) - rows)))
    return [max(unit.rows(slice(first, first + rows)).stretches(), key=len) for unit in units]


def _all_over_the_body(
    units: dict[str, Recording], rng: np.random.Generator
) -> Iterator[Recording]:
    side, label = rng.choice(["left", "right"]), _label(units["torso"])
    names = ("torso", f"{side}_arm", f"{side}_leg", "right_leg")
    torso, arm, leg, thigh = _excerpts([units[name] for name in names], rng)
    places = {
        "torso": torso,
        "wrist": arm,
        "thigh": leg,
        "pocket": limbs.in_the_pocket(torso, thigh, rng),
        "shank": limbs.on_the_shank(thigh, label, rng),
    }
    if label in _STRIDING:
        places["swinging arm"] = limbs.on_a_swinging_arm(torso, thigh, rng)
    for place, excerpt in places.items():
        tempos = _LAB_TEMPOS.get(label, (0.85, 1.2))
        styled = replace(_in_another_style(excerpt, tempos, rng), position=place)
        yield styled
        if label == "jumping":
            for seconds in rng.uniform(*_JUMP_SECONDS, 3):
                first = int(rng.integers(len(styled) // 2))
                yield styled.rows(slice(first, first + round(seconds * styled.rate)))


def _from_a_pocket(recording: Recording, rng: np.random.Generator) -> Iterator[Recording]:
    (pocket,), label = _excerpts([recording], rng), _label(recording)
    places = {"pocket": pocket}
    if label != "still":
        torso, thigh = limbs.from_the_pocket(pocket)
        places |= {"torso": torso, "shank": limbs.on_the_shank(thigh, label, rng)}
        if label in _STRIDING:
            places["swinging arm"] = limbs.on_a_swinging_arm(torso, thigh, rng)
    for place, excerpt in places.items():
        yield replace(_in_another_style(excerpt, _OTHER_TEMPOS, rng), position=f"phone {place}")


def _short_walks(recording: Recording, rng: np.random.Generator) -> Iterator[Recording]:
    """Walks across a room and back. Without them, every turn would look like a landing.

    They join other people's places, as few people: a place with walking alone teaches the place.
    """
    person, place = f"walker {rng.integers(3)}", recording.position.split()[1]
    for _, rows in recording.spans():
        walk = max(recording.rows(rows).stretches(), key=len)
        places = {place: walk}
        if place == "pocket":
            torso, thigh = limbs.from_the_pocket(walk)
            places |= {"torso": torso, "shank": limbs.on_the_shank(thigh, "walking", rng)}
        for name, each in places.items():
            yield replace(_in_another_style(each, _OTHER_TEMPOS, rng), person=person, position=name)


def _in_another_style(
    excerpt: Recording, tempos: tuple[float, float], rng: np.random.Generator
) -> Recording:
    if _label(excerpt) == "still":  # outside a lab, people fidget
        swing = np.exp(rng.uniform(0, 2.8))
        return Performance(excerpt).styled(1, swing, swing**0.7)
    tempo, swing = rng.uniform(*tempos), np.exp(rng.normal(0, 0.13))
    styled = Performance(excerpt).styled(tempo, swing, tempo ** rng.uniform(0.2, 0.9) * swing**0.5)

    def mounted(values: np.ndarray, rattle: float) -> np.ndarray:
        """A loose strap rings, and a soft one damps."""
        return values + rattle * (values - gaussian_filter1d(values, 0.05 * styled.rate, axis=0))

    assert styled.gyro is not None
    rattle = rng.uniform(-0.7, 0.8)
    gyro = mounted(styled.gyro, rattle + rng.normal(0, 0.3))
    return replace(styled, accel=mounted(styled.accel, rattle), gyro=gyro)
