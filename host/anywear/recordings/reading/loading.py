"""Finds out what kind of thing a path is, and reads it."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from anywear.recordings import limits
from anywear.recordings.checks.plausibility import checked
from anywear.recordings.containers.folders import File, Take, Unpacker, take_of, takes_in, unwrapped
from anywear.recordings.containers.naming import named
from anywear.recordings.containers.packing import is_archive, is_workbook, stem
from anywear.recordings.findings import Finding, tell
from anywear.recordings.labels.spelling import unify_labels
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoMotion
from anywear.recordings.published import read_published
from anywear.recordings.reading.assembly import Assembled
from anywear.recordings.reading.takes import finished, position_of, read_take
from anywear.recordings.recording import Recording, Survey
from anywear.recordings.tables.quirks import is_other_device
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.text import counted, printable


def load(path: Path | str, options: ReadOptions = ReadOptions()) -> list[Recording]:  # noqa: B008
    """The recordings in a file, an export, a data folder or a public data set, packed or not.

    What the check of plausibility finds is given as warnings, and stays with each recording.
    """
    found = survey(path, options)
    refused = [finding for finding in found.findings if finding.kind == "unreadable"]
    if refused and not (options.skip_unusable and found.recordings):
        others = ", ".join(finding.source for finding in refused[1:6]) + ", …" * bool(refused[6:])
        message = f"{refused[0]}"
        if others:
            message += f"\n{counted(len(refused) - 1, 'more file')} cannot be read: {others}."
        if found.recordings:
            message += "\nTo go on without what cannot be read, give --skip-unusable."
        raise AnywearError(printable(message, keep="\n"))
    if not found.recordings:
        raise AnywearError(_why_empty(path, options, found.findings))
    tell(found.findings)
    return found.recordings


def survey(path: Path | str, options: ReadOptions = ReadOptions()) -> Survey:  # noqa: B008
    """Like `load`, but it says nothing, and a file that cannot be read is only a finding."""
    path = Path(path)
    if not path.exists():
        raise AnywearError(f"{path} does not exist.")
    with tempfile.TemporaryDirectory(prefix="anywear-") as scratch:
        unpacker = Unpacker(Path(scratch), path if options.stay_inside else None)
        recordings, around = _read(File(path, str(path)), unpacker, options)
    recordings = [r for r in recordings if options.wants(r.person, r.position)]
    around += [_unread(source, error) for source, error in unpacker.unread]
    findings = list(dict.fromkeys(f for recording in recordings for f in recording.findings))
    if around and recordings:
        first = recordings[0]  # for those who have only the recordings
        notes = (*map(str, around), *first.notes)
        recordings[0] = replace(first, notes=notes, findings=(*around, *first.findings))
    return Survey(recordings, around + findings)


def _unread(source: str, error: AnywearError) -> Finding:
    cause = str(error).removeprefix(f"{printable(source)}: ")
    if isinstance(error, NoMotion):
        return Finding("passed_over", "note", f"passed over: {cause}", source)
    return Finding("unreadable", "unusable", cause, source)


def _why_empty(path: Path | str, options: ReadOptions, findings: list[Finding]) -> str:
    passed_over = [finding for finding in findings if finding.kind == "passed_over"]
    if tried := [finding for finding in passed_over if finding.message.endswith(".")]:
        return printable(str(tried[0]).replace("passed over: ", "", 1))
    if options.people or options.positions:
        return f"{path} holds no recordings of the people and positions asked for."
    shown = ", ".join(printable(Path(finding.source).name) for finding in passed_over[:3])
    return (
        f"{path} holds no recordings{f', only files such as {shown}' * bool(shown)}. They are "
        "files such as CSV or JSON, laid out as DATA/PERSON/LABEL.csv."
    )


def _read(
    given: File, unpacker: Unpacker, options: ReadOptions
) -> tuple[list[Recording], list[Finding]]:
    root, name = given, given.path.resolve().name
    if packed := is_archive(given.path):
        root, name = File(unpacker.unpack(given), given.source), stem(name)
    elif is_workbook(name) and given.path.is_file():
        root, name = unpacker.opened(given), stem(name)
    published = read_published(root.path, options)
    if published is not None:
        unpacker.unread.clear()  # its licence and its tables of people
        sources = (r.source.replace(str(root.path), root.source, 1) for r in published)
        return [checked(replace(r, source=s)) for r, s in zip(published, sources, strict=True)], []
    if not root.path.is_dir():
        takes = [take_of(given, root)]
    else:
        if packed and (inner := unwrapped(root)) != root:
            root, name = inner, inner.path.name
        takes = list(islice(takes_in(root, unpacker, (name,), int(packed)), limits.MAX_FILES + 1))
    if len(takes) > limits.MAX_FILES:
        raise AnywearError(f"{given.source} holds over the limit of {limits.MAX_FILES:,} files.")
    takes, findings = named(takes, options.layout)
    return _read_takes(takes, options, unpacker.unread), findings


def _read_takes(
    takes: list[Take], options: ReadOptions, unread: list[tuple[str, AnywearError]]
) -> list[Recording]:
    units: list[Assembled] = []
    has_people = len({take.person for take in takes}) > 1
    for take in feedback.progress(takes, "Reading", len(takes)):
        known_person = take.person if has_people and (take.person,) != take.folders else None
        if not options.wants(known_person, position_of(take) or None):
            continue
        if take.is_extra and is_other_device(take.name):
            unread.append((take.source, NoMotion("it is another device's. Give it alone.")))
            continue
        with _noting(take, unread):
            units += read_take(take, options)
    stated = {unit.stated_person for unit in units}
    if len({unit.recording.person for unit in units}) == 1 and len(stated) > 1:
        units = [  # one folder, whose files each say whose they are
            replace(u, recording=replace(u.recording, person=u.stated_person or u.recording.person))
            for u in units
        ]
    # Dates and counters become seconds since the start, which simultaneous units share.
    starts: dict[tuple[str, str], float] = defaultdict(lambda: np.inf)
    for unit in units:
        if unit.from_zero:
            key = unit.recording.person, unit.recording.take
            starts[key] = min(starts[key], unit.recording.time[0])
    recordings = []
    for unit in units:
        start = starts[unit.recording.person, unit.recording.take] if unit.from_zero else 0.0
        try:
            recordings += finished(unit, start)
        except AnywearError as error:
            unread.append((unit.recording.source, error))
    return unify_labels(recordings)


@contextmanager
def _noting(take: Take, unread: list[tuple[str, AnywearError]]) -> Iterator[None]:
    """One file's fault does not hide the next one's. Beside an export, other data is expected."""
    try:
        yield
    except OSError as error:
        unread.append((take.source, AnywearError(f"{error.strerror or error}.")))
    except AnywearError as error:
        sources = (file.source for file in take.files if str(error).startswith(f"{file.source}: "))
        if not (take.is_extra and isinstance(error, NoMotion)):
            unread.append((next(sources, take.source), NoMotion(error) if take.is_extra else error))
