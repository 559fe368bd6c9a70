"""Brings units that ran simultaneously onto one clock."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError

# One unbroken stretch of each unit, all with the same even times and the same labels.
Scene = tuple[Recording, ...]

NAMING = (
    "Name simultaneous files PERSON/LABEL.@POSITION.csv, as in walk.@wrist.csv, walk.@ankle.csv."
)


def positions_of(recordings: Iterable[Recording]) -> tuple[str, ...]:
    return tuple(sorted({recording.position for recording in recordings}))


def takes_of(
    recordings: Iterable[Recording], positions: Sequence[str]
) -> tuple[list[list[Recording]], int]:
    """The takes that have every position, in that order, and the number that lack one."""
    grouped: dict[tuple[str, str], dict[str, Recording]] = defaultdict(dict)
    for recording in recordings:
        if recording.position in positions:
            units = grouped[recording.person, recording.take]
            if units.setdefault(recording.position, recording) is not recording:
                raise AnywearError(
                    f"{units[recording.position].source} and {recording.source} claim the same "
                    f"position in one take. {NAMING}"
                )
    whole = [units for units in grouped.values() if len(units) == len(positions)]
    return [[units[name] for name in positions] for units in whole], len(grouped) - len(whole)


def scenes_of(take: Sequence[Recording], rate: float | None = None) -> Iterator[Scene]:
    """The times that every unit covers, at one rate: by default, the slowest unit's."""
    overlaps: list[tuple[float, float, Scene]] = [(-np.inf, np.inf, ())]
    for unit in take:
        stretches = list(replace(unit, emg=None).stretches())
        overlaps = [
            (max(first, stretch.time[0]), min(last, stretch.time[-1]), (*others, stretch))
            for first, last, others in overlaps
            for stretch in stretches
            if stretch.time[0] < last and stretch.time[-1] > first
        ]
    for first, last, units in overlaps:
        common = rate or min(unit.rate for unit in units)
        time = first + np.arange(int((last - first) * common + 1e-3) + 1) / common
        if len(time) > 1:
            aligned = [_at(unit, time) for unit in units]
            labels = next((unit.labels for unit in aligned if any(unit.spans())), None)
            yield tuple(replace(unit, labels=labels) for unit in aligned)


def _at(stretch: Recording, time: np.ndarray) -> Recording:
    """Interpolation blunts a signal, so samples that are on time are left alone."""
    if len(stretch) == len(time) and np.abs(stretch.time - time).max() < 0.1 / stretch.rate:
        return replace(stretch, time=time)
    return stretch.at(time)
