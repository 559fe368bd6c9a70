"""Reads the files of one recording, and gives it its labels, person and position."""

import re
from dataclasses import replace

from anywear.recordings.containers.folders import File, Take
from anywear.recordings.labels.per_sample import constant_labels, tidy
from anywear.recordings.labels.spans import labels_from_spans, names_files
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoMotion, reading
from anywear.recordings.reading.assembly import Assembled, assemble
from anywear.recordings.reading.streams import Stream, read_streams
from anywear.recordings.recording import Recording
from anywear.support.text import printable

# Apps add the device or the date to the name that the user typed.
_APP_SUFFIX = re.compile(r"(?<=\w)(?:_MetaWear_|[-_ ]+\d{4}-\d\d-\d\d).*")


def position_in(name: str) -> str:
    return next((part[1:] for part in name.split(".")[1:] if part.startswith("@")), "")


def read_take(take: Take, person: str, options: ReadOptions) -> list[Assembled]:
    notes: list[str] = []
    streams = _streams(take.files, options, notes)
    with reading(take.source):
        units = assemble(streams, options, notes)
    position = position_in(take.name)
    has_labels = take.side_files or any(unit.recording.labels is not None for unit in units)
    if take.is_export and len(take.folders) == 1 and has_labels:
        person = take.name  # DATA/NAME/Accelerometer.csv, and NAME is not needed as the label
    several_people = len({unit.recording.person for unit in units}) > 1
    found = []
    for unit in units:
        recording = unit.recording
        recording = replace(
            recording,
            person=recording.person if several_people else person or recording.person,
            position=recording.position or position,
            take=take.name.replace(f".@{position}", "", 1),
            source=take.source,
        )
        found.append(replace(unit, recording=_labelled(recording, unit, take, options)))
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
    label = _APP_SUFFIX.sub("", label)
    deliberate = options.label or unit.is_sample or (suffixes and label.replace("_", "").isalpha())
    return replace(
        recording,
        labels=constant_labels(tidy(options.label or label), len(recording)),
        notes=tuple(notes),
        label_is_file_name=not deliberate,
    )
