"""Reads the files of one recording, and gives it its labels, person, position and clock."""

import re
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import numpy as np

from anywear.recordings.checks.plausibility import checked
from anywear.recordings.containers.folders import File, Take
from anywear.recordings.labels.per_sample import constant_labels, tidy
from anywear.recordings.labels.spans import (
    holds_marks,
    labels_from_marks,
    labels_from_spans,
    names_files,
)
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoMotion, reading
from anywear.recordings.reading.assembly import Assembled, assemble
from anywear.recordings.reading.streams import Stream, read_streams
from anywear.recordings.recording import Emg, Recording
from anywear.support.errors import AnywearError
from anywear.support.text import printable

# Apps add the device or the date to the name that the user typed.
_APP_SUFFIX = re.compile(r"(?<=\w)(?:_MetaWear_|[-_ ]+\d{4}-\d\d-\d\d).*")
_TIME_DECIMALS = 6  # all that a float holds of Unix time
_TRUE_YEARS = (2005, 2100)  # a clock that was never set starts in 1970 or 2000


def position_of(take: Take) -> str:
    marked = (part[1:] for part in take.name.split(".")[1:] if part.startswith("@"))
    return next(marked, take.position)


def read_take(take: Take, options: ReadOptions) -> list[Assembled]:
    if take.misfit:
        raise AnywearError(take.misfit)
    notes: list[str] = []
    streams = _streams(take.files, options, notes)
    with reading(take.source):
        units = assemble(streams, options, notes)
    return identified(units, take, options)


def finished(unit: Assembled, start: float) -> list[Recording]:
    """On a clock from `start`, checked, with its marks, and cut into its takes if it has any."""
    with reading(unit.recording.source):
        whole = checked(shifted(unit.recording, start), unit.origin.accel_unit.size)
    if unit.marks:
        with reading(unit.marks.source):
            labels = labels_from_marks(unit.marks.path, whole.time)
        whole = replace(whole, labels=labels, label_is_file_name=False)
    if not unit.origin.has_takes:
        return [whole]
    parts = (whole.rows(slice(*edges)) for edges in pairwise([0, *whole.breaks(), len(whole)]))
    return [
        replace(part, take=f"{whole.take}.{number}", findings=whole.findings)
        for number, part in enumerate((part for part in parts if len(part) > 1), 1)
    ]


def shifted(recording: Recording, start: float) -> Recording:
    """With `start` as its time 0."""

    def shift(time: np.ndarray) -> np.ndarray:
        rounded = np.round(time - start, _TIME_DECIMALS)
        return rounded if start > 1e8 and (np.diff(rounded) > 0).all() else time - start

    zero = recording.clock_zero
    if zero and _TRUE_YEARS[0] <= zero.year + recording.time[0] / 31_556_952 < _TRUE_YEARS[1]:
        zero += timedelta(seconds=float(start))
    else:
        zero = None
    if not start:
        return replace(recording, clock_zero=zero)
    emg = recording.emg and Emg(shift(recording.emg.time), recording.emg.values)
    return replace(recording, time=shift(recording.time), emg=emg, clock_zero=zero)


def identified(units: list[Assembled], take: Take, options: ReadOptions) -> list[Assembled]:
    person, position = take.person, position_of(take)
    has_labels = take.side_files or any(unit.recording.labels is not None for unit in units)
    if take.is_export and (person,) == take.folders and has_labels and not options.layout:
        person = take.name  # DATA/NAME/Accelerometer.csv, and NAME is not needed as the label
    several_people = len({unit.recording.person for unit in units}) > 1
    marks = [side for side in take.side_files if holds_marks(side.path)]
    take = replace(take, side_files=[side for side in take.side_files if side not in marks])
    found = []
    for unit in units:
        recording = unit.recording
        recording = replace(
            recording,
            person=recording.person if several_people else person or recording.person,
            position=recording.position or position,
            take=take.name.replace(f".@{position}", "", 1) + take.group,
            source=take.source,
        )
        unit = replace(unit, recording=_labelled(recording, unit, take, options))
        found.append(replace(unit, marks=marks[0]) if marks and not options.label_file else unit)
    return found


def _streams(files: list[File], options: ReadOptions, notes: list[str]) -> list[Stream]:
    """A sensor that was switched off leaves an empty file, which need not stop the others."""
    streams, empty = [], []
    for file in files:
        try:
            with reading(file.source):
                streams += read_streams(file.path, options, notes)
        except NoMotion as error:
            empty.append(error)
    if not streams:
        raise empty[0]
    notes += [f"passed over {error}" for error in empty]
    return streams


def _labelled(recording: Recording, unit: Assembled, take: Take, options: ReadOptions) -> Recording:
    """By --label-file, the label column, a side file, --label, or the name: the first there is."""
    sides = list(take.side_files)
    notes = list(recording.notes)
    for shared in take.shared_side_files:
        if names_files(shared.path, options.encoding):
            sides.append(shared)
        else:
            notes.append(f"{shared.path.name} is not used: it needs start, end, label and file")
    sides = sides if recording.labels is None else []
    if options.label_file:
        sides = [File(options.label_file, str(options.label_file))]
    zero = float(recording.time[0]) if unit.from_zero else 0.0
    for side in sides:
        with reading(side.source):
            labels = labels_from_spans(side.path, recording.time, zero, take.name, options, notes)
        if labels is not None:
            notes.append(f"labels are from {printable(side.path.name)}")
            return replace(recording, labels=labels, notes=tuple(notes))
    if recording.labels is not None:
        if options.label:
            notes.append("it has a label column, so --label is not used")
        return replace(recording, notes=tuple(notes))
    label, *suffixes = take.name.split(".")
    label = _APP_SUFFIX.sub("", take.label or label)
    is_typed = suffixes and label.replace("_", "").isalpha()
    deliberate = options.label or take.label or unit.origin.is_sample or is_typed
    return replace(
        recording,
        labels=constant_labels(tidy(options.label or label), len(recording)),
        notes=tuple(notes),
        label_is_file_name=not deliberate,
    )
