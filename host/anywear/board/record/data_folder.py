"""Files new recordings in a data folder, without ever overwriting one."""

import itertools
import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from anywear.board.record.samples import Take
from anywear.recordings import write_native
from anywear.recordings.checks.plausibility import checked
from anywear.recordings.findings import tell
from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.errors import AnywearError

_MOST_NAME_BYTES = 96
_MOST_GAPS_LISTED = 5
_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*]')


@dataclass(frozen=True)
class Subject:
    """Who is recorded, doing what, with the board worn where."""

    person: str
    label: str
    position: str = ""

    def __post_init__(self) -> None:
        names = {"--person": self.person, "--label": self.label, "--position": self.position or "-"}
        for option, name in names.items():
            unusable = any(
                c < " " or "\x7f" <= c <= "\x9f" or "\ud800" <= c <= "\udfff" for c in name
            )
            if unusable or not name.strip() or len(name.encode()) > _MOST_NAME_BYTES:
                raise AnywearError(f"{option} takes one line of 1 to {_MOST_NAME_BYTES} bytes.")
        if _NOT_IN_FILE_NAMES.search(self.person) or self.person.startswith("."):
            raise AnywearError(
                "--person names a folder, so it cannot start with a dot, or hold any of "
                '< > : " / \\ | ? *'
            )


def require_writable(data: Path) -> None:
    """Before anyone has walked for a minute."""
    nearest = next(path for path in (data, *data.absolute().parents) if path.exists())
    if not nearest.is_dir():
        raise AnywearError(f"{nearest} is a file. Name a folder for the recordings.")
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise AnywearError(f"Cannot write in {nearest}: {error.strerror}.") from None


def save_checked(
    data: Path, subject: Subject, recording: Recording, again: Path | None = None
) -> Path:
    """Saved as it came; but the wearer hears of a fault now, while it can be recorded again."""
    path = save(data, subject, recording, again)
    try:
        tell(checked(replace(recording, source=str(path))).findings)
    except AnywearError as error:
        feedback.warn(f"{path}: {error}")
    return path


def save(data: Path, subject: Subject, recording: Recording, again: Path | None = None) -> Path:
    """Under the first free name, or over the shorter version of itself that `again` names."""
    labels = constant_labels(subject.label, len(recording))
    path = again or _free_path(data / subject.person, subject)
    origin, emg = recording.time[0], recording.emg
    emg = emg and replace(emg, time=emg.time - origin)
    recording = replace(recording, time=recording.time - origin, labels=labels, emg=emg)
    write_native(recording, path, overwrite=again is not None)
    return path


def add(data: Path, recordings: Sequence[Recording]) -> list[Path]:
    """Recordings from elsewhere, under free names. The units of a take stay together."""
    subjects = [Subject(r.person, r.take[:24] or "recording", r.position) for r in recordings]
    stems: dict[tuple[str, str], str] = {}
    paths = []
    for recording, subject in zip(recordings, subjects, strict=True):
        free = _free_path(data / subject.person, subject)
        stem, at, position = free.stem.partition(".@")
        stem = stems.setdefault((subject.person, recording.take), stem)
        together = free.with_stem(stem + at + position)
        paths.append(free if together.exists() else together)
        write_native(recording, paths[-1])
    return paths


def describe(take: Take) -> str:
    size = f"{len(take)} samples, {take.seconds:.1f} s"
    if take.emg_lost:
        size += f"; {take.emg_lost} EMG samples were lost"
    if not take.lost:
        return size if take.emg_lost else f"{size}, none lost"
    places = ", ".join(f"{at:.1f}" for at in take.gaps[:_MOST_GAPS_LISTED])
    more = len(take.gaps) - _MOST_GAPS_LISTED
    others = f" and in {more} more places" if more > 0 else ""
    return f"{size}; {take.lost} samples were lost, at {places} s{others}"


def _free_path(folder: Path, subject: Subject) -> Path:
    """Files that differ only in position would count as simultaneous, so the number differs too."""
    label = _in_file_name(subject.label)
    taken = {
        re.sub(r"\.@[^.]*", "", path.stem).casefold() for path in folder.glob("*.[cC][sS][vV]")
    }
    stems = itertools.chain([label], (f"{label}.{number}" for number in itertools.count(2)))
    stem = next(stem for stem in stems if stem.casefold() not in taken)
    position = f".@{_in_file_name(subject.position)}" if subject.position else ""
    return folder / f"{stem}{position}.csv"


def _in_file_name(name: str) -> str:
    """The label column keeps the exact spelling."""
    return _NOT_IN_FILE_NAMES.sub("_", name.strip()).replace(".", "_")
