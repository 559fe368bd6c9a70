"""The table that the built-in models learn from: every feature of many varied windows."""

import zlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from anywear.chain.field import in_the_field
from anywear.chain.frames import WindowChain, to_frames, window_starts
from anywear.chain.windows import filled
from anywear.support.parallel import in_parallel
from anywear_core.units import ACCEL_PER_MS2
from anywear_tools.built_in.sources import Bout
from anywear_tools.built_in.variety import Excerpt, excerpts_of, on_another_sensor, simulated

_HOP_FRAMES = 55
_SIMULATION_JOBS = 10


@dataclass(frozen=True)
class Windows:
    features: np.ndarray  # (window, feature) int16
    labels: np.ndarray
    places: np.ndarray
    people: np.ndarray  # "" for no one
    activities: np.ndarray  # "" where simulated
    motion: np.ndarray  # the acceleration's deviation, in m/s²
    has_gyro: np.ndarray  # in the recording, whether or not the chain reads it

    def at(self, selection: np.ndarray) -> "Windows":
        return Windows(*(column[selection] for column in vars(self).values()))


def measure(
    bouts: Sequence[Bout], chains: Sequence[WindowChain], effort: float = 1, jobs: int = -1
) -> list[Windows]:
    """A table for each chain, of the same excerpts. One that needs a gyroscope has fewer rows."""
    people = defaultdict(list)
    for bout in bouts:
        people[bout.person].append(bout)
    work = [(own, chains, effort, zlib.crc32(person.encode())) for person, own in people.items()]
    work += [([], chains, effort / _SIMULATION_JOBS, seed) for seed in range(_SIMULATION_JOBS)]
    parts = [part for parts in in_parallel(_measured, work, "Measuring", jobs) for part in parts]
    return [joined([own for at, own in parts if at == index]) for index in range(len(chains))]


def _measured(
    bouts: Sequence[Bout], chains: Sequence[WindowChain], effort: float, seed: int
) -> list[tuple[int, Windows]]:
    rng, found = np.random.default_rng(seed), defaultdict(list)
    person, longest = bouts[0].person if bouts else "", max(chain.length for chain in chains)
    for excerpt in excerpts_of(bouts, effort, rng) if bouts else simulated(effort, rng):
        whole = filled(on_another_sensor(excerpt.recording, rng), longest, rng.uniform(0.1, 0.9))
        if whole is None:
            continue
        frames = to_frames(in_the_field(whole, rng))
        for index, chain in enumerate(chains):
            if whole.gyro is not None or chain.transform.endswith("accel"):
                found[index].append(_windows_of(frames, chain, excerpt, person))
    return [(index, joined(own)) for index, own in found.items()]


def _windows_of(frames: np.ndarray, chain: WindowChain, excerpt: Excerpt, person: str) -> Windows:
    """Counted from the end, where the estimator has had the longest to settle."""
    starts = len(frames) - chain.length - window_starts(len(frames), chain.length, _HOP_FRAMES)
    accel = frames[np.add.outer(starts, np.arange(chain.length)), :3] / ACCEL_PER_MS2
    facts = excerpt.label, excerpt.place, person, excerpt.activity
    labels, places, people, names = (np.full(len(starts), fact) for fact in facts)
    motion = accel.var(axis=1).sum(axis=1) ** 0.5
    has_gyro = np.full(len(starts), excerpt.recording.gyro is not None)
    features = chain.features(frames, starts).astype(np.int16)
    return Windows(features, labels, places, people, names, motion, has_gyro)


def joined(parts: Sequence[Windows]) -> Windows:
    columns = ([getattr(part, each.name) for part in parts] for each in fields(Windows))
    return Windows(*map(np.concatenate, columns))
