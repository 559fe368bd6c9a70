"""The one check of a set of recordings before anything is learned from it or scored on it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from anywear.recordings.checks.copies import overlaps
from anywear.recordings.containers.naming import are_people, are_takes, person_in
from anywear.recordings.findings import Finding, tell
from anywear.recordings.recording import Recording, Survey
from anywear.recordings.sensors.physics import sampled
from anywear.recordings.tables.vocabulary import activity_in
from anywear.support.errors import AnywearError
from anywear.support.text import quoted

_NUMBERED = re.compile(
    r"(.*?[^\W\d_])(?:[\s_-]*(?:(?:take|trial|rep|[\s_-]v)[\s_-]*)?(?:\d[\d\s_-]*|\(\d+\))"
    r"|[\s_-]+[cC]opy.*)"
)
_NUMBER_FIRST = re.compile(r"\d+[\s_-]+([^\W\d_].*)")
_TWO_PARTS = re.compile(r"([^\W_]+?)(?:[\s_-]+|(?<=[a-z])(?=[A-Z]))([^\W_]+)([\s_-]+\d+)?")
_SWAPPED = "If the folders are labels and the files people, give --layout label/person"
_ANYONE = {"", "user", "person", "subject", "participant"}
_MANNERS = {"left", "right", "up", "down", "fast", "slow", "in", "out", "cw", "ccw"}
_BY_CLASS = "If each folder holds the takes of one label, give --layout label/take"
_PERSON_CODE = re.compile(r"(?:s|p|u|id)[ _-]?\d+", re.IGNORECASE)
_NOISE = 0.2  # m/s²; below that, sensors differ more than movements
_REPETITION_SECONDS = 6
_THIN_SHARE = 0.2  # of the usual label's time


def fit_to_learn(recordings: Sequence[Recording]) -> list[Recording]:
    """The recordings that may be learned from and scored on, with a warning for the rest."""
    survey = check_folder(recordings)
    if recordings and not survey.recordings:
        raise AnywearError(f"No recording can be learned from. {_fault(recordings[0])}.")
    tell(finding for finding in survey.findings if finding.kind != "thin")
    return survey.recordings


def check_folder(recordings: Sequence[Recording]) -> Survey:
    """Leaves out what is unusable or a copy, and forgets "people" who are none."""
    findings, usable = [], []
    for recording in recordings:
        if fault := _fault(recording):
            findings.append(replace(fault, message="left out: nothing is learned from it"))
        else:
            usable.append(recording)
    copies = _copies(usable)
    findings += copies.values()
    gone = {number for number, finding in copies.items() if finding.level == "unusable"}
    usable = [recording for number, recording in enumerate(usable) if number not in gone]
    usable = _with_one_name_each(usable, findings)
    people = sorted({recording.person for recording in usable})
    named = {r.labels[0] if r.label_is_file_name and r.labels is not None else "" for r in usable}
    is_by_class = len(people) > 1 and are_takes(named)
    if is_by_class or not are_people(people):
        message = f"{_listed(people)} seem to be no people, so no figure is one for strangers"
        findings.append(Finding("people", "doubtful", message + f". {_BY_CLASS}" * is_by_class))
        usable = [replace(r, person="", take=r.take and f"{r.take}.{r.person}") for r in usable]
    elif len(people) > 1 and all(map(str.isdigit, named)):
        findings.append(Finding("people", "doubtful", f"the labels are only numbers. {_BY_CLASS}"))
    seconds: dict[str, Counter[str]] = defaultdict(Counter)  # by label, then by person
    for recording in usable:
        for label, rows in recording.spans():
            seconds[label][recording.person] += (rows.stop - rows.start) / (recording.rate or 1)
    findings += [*_numbered_takes(list(seconds)), *_misplaced_people(seconds), *_thin(seconds)]
    if not any(finding.level == "doubtful" for finding in findings if finding.kind == "people"):
        findings += _swapped(usable)
    return Survey(usable, findings)


def _with_one_name_each(recordings: list[Recording], findings: list[Finding]) -> list[Recording]:
    """Someone in two folders would be tested as a stranger to themselves."""
    spellings: dict[str, list[str]] = defaultdict(list)
    for name in sorted({recording.person for recording in recordings}):
        stem = (person := person_in(name)).rstrip("0123456789")  # ann2 comes after ann
        spellings[stem if stem in spellings and stem not in _ANYONE else person].append(name)
    first = {other: names[0] for names in spellings.values() for other in names[1:]}
    findings += [
        Finding("people", "repaired", f"{_listed(names)} are taken for one person")
        for names in spellings.values()
        if len(names) > 1
    ]
    return [
        replace(r, person=first[r.person], take=r.take and f"{r.take}.{r.person}")
        if r.person in first
        else r
        for r in recordings
    ]


def _fault(recording: Recording) -> Finding | None:
    own = (finding for finding in recording.findings if finding.kind != "unreadable")
    return next((finding for finding in own if finding.level == "unusable"), None)


def _copies(recordings: Sequence[Recording]) -> dict[int, Finding]:
    """Of two that share samples, the shorter goes, or else the later."""
    found: dict[int, Finding] = {}
    for *pair, shared in sorted(overlaps(recordings)):
        kept, gone = sorted(pair, key=lambda number: -len(recordings[number]))
        first, copy = recordings[kept], recordings[gone]
        if copy.emg and first.emg and not np.array_equal(copy.emg.values, first.emg.values):
            continue  # signs may differ in the muscles alone
        if copy.person == first.person and (
            shared < 0.6 * len(copy) or copy.position != first.position
        ):
            continue  # cut from one recording with a margin, or never on two sides of a fold
        message = f"it holds the same samples as {first.source or 'another recording'}"
        labels = [{label for label, _ in each.spans()} for each in (copy, first)]
        if all(labels) and not labels[0] & labels[1]:  # which can only lower a figure
            message += ", under another label: one of the two is wrong"
            found.setdefault(gone, Finding("copy", "doubtful", message, copy.source))
        elif copy.person == first.person and copy.duration <= _REPETITION_SECONDS:
            message += ", which flatters a figure for this person"  # a gesture needs its three
            found.setdefault(gone, Finding("copy", "doubtful", message, copy.source))
        else:
            message += f", of {quoted(first.person)}" * (first.person != copy.person)
            found[gone] = Finding("copy", "unusable", f"left out, as {message}", copy.source)
    return found


def _numbered_takes(labels: list[str]) -> Iterator[Finding]:
    """`sign1` to `sign9` are classes. Beside `run1` and `run2`, `walk1` and `walk2` are takes."""
    families: dict[str, list[str]] = defaultdict(list)
    for label in labels:
        found = _NUMBERED.fullmatch(label) or _NUMBER_FIRST.fullmatch(label)
        families[(found[1] if found else label).lower()] += [label]
    for stem, takes in families.items():
        if len(takes) > 1 and len(families) > 1:
            layout = "person/label_take"
            if all(map(_NUMBER_FIRST.fullmatch, takes)):
                layout = "person/take_label (or person_label, if the numbers are people)"
            yield Finding(
                "labels",
                "doubtful",
                f"{_listed(takes)} are learned as different labels. If they are takes of one, name "
                f"the files {stem}.1.csv, {stem}.2.csv, or give --layout {layout}",
            )


def _misplaced_people(seconds: dict[str, Counter[str]]) -> Iterator[Finding]:
    people = sorted({person for each in seconds.values() for person in each})
    numbers_only = len({re.sub(r"\d+", "", label) for label in seconds}) == 1
    if len(people) > 1 and all(len(each) == 1 for each in seconds.values()):
        if len(seconds) > len(people) or numbers_only:
            message = f"{_listed(people)} are taken for people, but share no label. {_BY_CLASS}"
            yield Finding("people", "doubtful", message)
    elif len(people) == 1 and len(seconds) > 2:
        # Everyone does everything, so the names make a grid: ann_walk, ann_run, bo_walk, bo_run.
        parts = [found.groups() for label in seconds if (found := _TWO_PARTS.fullmatch(label))]
        firsts, lasts = ({part[side].lower() for part in parts} for side in (0, 1))
        known = [sum(bool(activity_in(name)) for name in side) for side in (firsts, lasts)]
        is_plain = known in ([0, len(lasts)], [len(firsts), 0]) and len(parts) > max(known)
        if (
            len(parts) >= 0.8 * max(len(seconds), 0 if is_plain else len(firsts) * len(lasts))
            and min(len(firsts), len(lasts)) > 1
            and not any(name in _MANNERS or name.isdigit() for name in firsts | lasts)
        ):
            layout = "person_label" if known[0] < len(firsts) / 2 else "label_person"
            yield Finding(
                "people",
                "doubtful",
                f"the labels {_listed(list(seconds))} seem to hold people's names. If so, give "
                f"--layout {layout}{'_take' * any(part[2] for part in parts)}",
            )


def _swapped(recordings: list[Recording]) -> Iterator[Finding]:
    """Activities differ in vigour far more than people do, whatever their names."""
    cells: dict[tuple[str, str], list[float]] = defaultdict(list)
    for r in recordings:
        if r.label_is_file_name and r.labels is not None:
            vigour = np.linalg.norm(sampled(r.accel), axis=1).std()
            cells[r.person, r.labels[0]].append(np.log(vigour + _NOISE))
    people, labels = (sorted({cell[side] for cell in cells}) for side in (0, 1))
    if min(len(people), len(labels)) < 2 or any(map(activity_in, labels)):
        return
    grid = np.full((len(people), len(labels)), np.nan)
    for (person, label), vigours in cells.items():
        grid[people.index(person), labels.index(label)] = np.mean(vigours)
    by_person = np.nanmean(grid, axis=1, keepdims=True)
    within = np.nanstd(grid - by_person)
    if all(map(_PERSON_CODE.fullmatch, labels)):
        yield Finding("people", "doubtful", f"{_listed(labels)} are learned as labels. {_SWAPPED}")
    elif np.ptp(by_person) > np.log(2) and by_person.std() > 3 * within > 0:
        message = f"the movement differs between {_listed(people)}, but hardly between labels"
        yield Finding("people", "doubtful", f"{message}. {_SWAPPED}")


def _thin(seconds: dict[str, Counter[str]]) -> Iterator[Finding]:
    usual = median(each.total() for each in seconds.values()) if seconds else 0
    most_people = max(map(len, seconds.values()), default=0)
    for label, each in seconds.items():
        if each.total() < _THIN_SHARE * usual:
            amounts = f"{each.total():.0f} s of {quoted(label)}, and {usual:.0f} s of most labels"
            yield Finding("thin", "note", f"there is {amounts}: record more of it")
        elif len(each) == 1 and most_people > 2:
            yield Finding("thin", "note", f"only one person recorded {quoted(label)}")


def _listed(names: list[str]) -> str:
    return ", ".join(map(quoted, names[:4])) + (", …" if names[4:] else "")
