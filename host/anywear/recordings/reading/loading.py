"""Finds out what kind of thing a path is, and reads it."""

import tempfile
from collections import defaultdict
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from anywear.recordings import limits
from anywear.recordings.containers.folders import File, Take, Unpacker, take_of, takes_in, unwrapped
from anywear.recordings.containers.packing import is_archive, stem
from anywear.recordings.labels.spelling import unify_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoMotion
from anywear.recordings.published import read_published
from anywear.recordings.reading.assembly import Assembled
from anywear.recordings.reading.takes import position_in, read_take
from anywear.recordings.recording import Emg, Recording
from anywear.recordings.tables.quirks import is_other_device
from anywear.support.errors import AnywearError

_TIME_DECIMALS = 6  # all that a float holds of Unix time


def load(path: Path | str, options: ReadOptions = ReadOptions()) -> list[Recording]:  # noqa: B008
    """The recordings in a file, an export, a data folder or a public data set, packed or not."""
    path = Path(path)
    if not path.exists():
        raise AnywearError(f"{path} does not exist.")
    with tempfile.TemporaryDirectory(prefix="anywear-") as scratch:
        found = _read(File(path, str(path)), Unpacker(Path(scratch)), options)
    found = [r for r in found if options.wants(r.person, r.position)]
    if not found:
        raise AnywearError(f"{path} holds no recordings of the people and positions asked for.")
    return found


def _read(given: File, unpacker: Unpacker, options: ReadOptions) -> list[Recording]:
    root, name = given, given.path.resolve().name
    if packed := is_archive(given.path):
        root, name = File(unpacker.unpack(given), given.source), stem(name)
    published = read_published(root.path, options)
    if published is not None:
        return [
            replace(r, source=r.source.replace(str(root.path), root.source, 1)) for r in published
        ]
    if not root.path.is_dir():
        return _read_takes([take_of(root)], [""], options)
    if packed and (inner := unwrapped(root)) != root:
        root, name = inner, inner.path.name
    takes = list(islice(takes_in(root, unpacker, (name,), int(packed)), limits.MAX_FILES + 1))
    if len(takes) > limits.MAX_FILES:
        raise AnywearError(f"{given.source} holds over the limit of {limits.MAX_FILES:,} files.")
    if not takes:
        raise AnywearError(
            f"{given.source} holds no recordings. They are CSV, text or JSON files, laid out as "
            "DATA/PERSON/LABEL.csv."
        )
    return _read_takes(takes, _people(takes), options)


def _people(takes: list[Take]) -> list[str]:
    """The person is the first folder in which the recordings' paths differ, or else the last."""
    paths = [take.folders for take in takes if not take.is_extra]
    deep = [path for path in paths if len(path) > 1] or paths  # loose files have no say
    level = 1
    while all(len(path) > level + 1 for path in deep) and len({p[level] for p in deep}) == 1:
        level += 1
    return [(take.folders[: level + 1] or ("",))[-1] for take in takes]


def _read_takes(takes: list[Take], people: list[str], options: ReadOptions) -> list[Recording]:
    units: list[Assembled] = []
    passed_over: list[AnywearError] = []
    for take, person in zip(takes, people, strict=True):
        known_person = person if len(take.folders) > 1 else None
        if not options.wants(known_person, position_in(take.name) or None):
            continue
        if take.is_extra and is_other_device(take.name):
            passed_over.append(NoMotion(f"{take.source}: it is another device's. Give it alone."))
            continue
        try:
            units += read_take(take, person, options)
        except NoMotion as error:
            passed_over += [] if take.is_extra else [error]
        except AnywearError as error:
            if not take.is_extra:
                raise
            passed_over.append(error)
    if passed_over and not units:
        raise passed_over[0]
    recordings = _from_zero(units)
    if passed_over:
        notes = (*(f"passed over {error}" for error in passed_over), *recordings[0].notes)
        recordings[0] = replace(recordings[0], notes=notes)
    return unify_labels(recordings)


def _from_zero(units: list[Assembled]) -> list[Recording]:
    """Dates and counters become seconds since the start, which simultaneous units share."""
    starts: dict[tuple[str, str], float] = defaultdict(lambda: np.inf)
    for unit in units:
        if unit.from_zero:
            key = unit.recording.person, unit.recording.take
            starts[key] = min(starts[key], unit.recording.time[0])
    return [
        _shifted(r, starts[r.person, r.take]) if unit.from_zero else r
        for unit in units
        for r in [unit.recording]
    ]


def _shifted(recording: Recording, start: float) -> Recording:
    def shift(time: np.ndarray) -> np.ndarray:
        rounded = np.round(time - start, _TIME_DECIMALS)
        return rounded if start > 1e8 and (np.diff(rounded) > 0).all() else time - start

    emg = recording.emg and Emg(shift(recording.emg.time), recording.emg.values)
    return replace(recording, time=shift(recording.time), emg=emg)
