"""Walks a folder or an archive, and sorts its files into recordings by their names."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from anywear.recordings import limits
from anywear.recordings.containers import packing, workbooks
from anywear.recordings.containers.ordering import natural
from anywear.recordings.problems import NoMotion, reading
from anywear.recordings.tables.vocabulary import KINDS, SENSORS, words
from anywear.support.errors import AnywearError

_SIDE_FILE = re.compile(r"(?:(.*)[._ -])?(?:labels?|annotations|spans)", re.IGNORECASE)
# What is plainly no recording, and so is not worth a word.
_NO_RECORDING = re.compile(
    r"(?:readme|licen[cs]e|credit|notice|thumbs|desktop)(?:\.\w+)?|.*\.model|.*\.skeleton\..*|[.~].*",
    re.IGNORECASE,
)
_SENSOR_KINDS = {*SENSORS, "motion"}
_NAME_KINDS = {*_SENSOR_KINDS, "linear", "total", "second_best", "filler"}
# Whole names that tools give to a sensor's file, with no other word for the sensor in them.
_SENSOR_FILES = ("sensors", "linear", "earth", "raw data", "calinertialandmag")
_RATE = re.compile(r"\d+(?:\.\d+)? ?Hz", re.IGNORECASE)


@dataclass(frozen=True)
class File:
    path: Path
    source: str  # as the user knows it: `walk.zip/Gyroscope.csv`


@dataclass(frozen=True)
class Take:
    """The files of one recording."""

    files: list[File]
    source: str
    name: str  # LABEL.ANYTHING.@POSITION, without the suffix
    folders: tuple[str, ...]  # from the one given, down to the one that holds it
    side_files: list[File] = field(default_factory=list)  # the first that has spans for it counts
    shared_side_files: list[File] = field(default_factory=list)  # a folder's `labels.csv`
    is_export: bool = False  # a folder of sensors' files, named as a recording is
    is_extra: bool = False  # beside an export, such as its Location.csv
    person: str = ""
    label: str = ""  # these two where folders give them, and not the name
    position: str = ""
    group: str = ""  # folders that tell it from other takes of the same name and person
    misfit: str = ""  # why its path cannot be understood


class Unpacker:
    """Unpacks archives and workbooks into a scratch folder, with one limit for them all."""

    def __init__(self, scratch: Path, fence: Path | None = None) -> None:
        """No link is followed out of `fence`."""
        self._scratch, self._count, self._bytes = scratch, 0, 0
        self._fence = fence and fence.resolve()
        self.unread: list[tuple[str, AnywearError]] = []  # by source; NoMotion is passed over

    def unpack(self, archive: File) -> Path:
        self._count += 1
        target = self._scratch / str(self._count) / (packing.stem(archive.path.name) or "archive")
        with reading(archive.source):
            if packing.is_workbook(archive.path.name):
                sheets = workbooks.unpack(archive.path, target)
                others = [name for name in sheets if not name.lower().startswith("metadata")]
                self._bytes += sum(sheet.stat().st_size for sheet in target.iterdir())
                limits.check_size(self._bytes, limits.MAX_TEXT_BYTES)
            else:
                size, others = packing.unpack(archive.path, target, self._bytes)
                self._bytes += size
        for name in others:
            self.pass_over(os.path.join(archive.source, name))
        return target

    def opened(self, workbook: File) -> File:
        """Its one sheet of samples as a file, or else a folder of them."""
        first, *others = (folder := self.unpack(workbook)).iterdir()
        return File(folder if others else first, workbook.source)

    def pass_over(self, source: str, cause: str = "not a kind of file that is read") -> None:
        if not _NO_RECORDING.fullmatch(os.path.basename(source)):
            self.unread.append((source, NoMotion(cause)))

    def may_follow(self, file: File) -> bool:
        if self._fence is None or file.path.is_relative_to(self._scratch):
            return True
        if not (is_inside := file.path.resolve().is_relative_to(self._fence)):
            self.pass_over(file.source, "it is a link that leads out of the folder")
        return is_inside


def take_of(file: File, content: File | None = None) -> Take:
    """A file that was given by itself. A workbook's `content` is its sheet."""
    name = packing.stem(file.path.name)
    if file.path.suffix[1:].isalpha() and name == file.path.name:
        name = file.path.stem
    beside = file.path.parent.iterdir() if file.path.is_file() else ()
    texts = [File(p, str(p)) for p in beside if p.name.startswith(name) and packing.is_text(p.name)]
    own = [side for side in texts if _side_file_of(side) == name]
    if (shared := _without_sensor(name)) and not _is_native(content or file):
        name = shared
    return Take([content or file], file.source, name, (), own)


def takes_in(
    folder: File, unpacker: Unpacker, above: tuple[str, ...], nesting: int
) -> Iterator[Take]:
    """`above` ends in the folder's own name; `nesting` counts the archives that it is in."""
    with os.scandir(folder.path) as listing:
        names = sorted((entry.name for entry in listing), key=natural)
    entries = []
    for name in names:
        entry = File(folder.path / name, os.path.join(folder.source, name))
        if not name.startswith((".", "__MACOSX", "~$")) and unpacker.may_follow(entry):
            try:
                entries.append(_opened(entry, unpacker, nesting))
            except AnywearError as error:
                unpacker.unread.append((entry.source, error))
    files = [entry for entry, _ in entries if _may_be_recording(entry.path)]
    takes = list(_takes_of_files(files, folder, above))
    yield from takes
    is_export = any(take.is_export for take in takes)
    for entry, is_packed in entries:
        if not entry.path.is_dir():
            if not _may_be_recording(entry.path):
                unpacker.pass_over(entry.source)
            continue
        if folder.path.resolve().is_relative_to(entry.path.resolve()):
            continue  # a link back up
        name, inside = entry.path.name, unwrapped(entry) if is_packed else entry
        for take in takes_in(inside, unpacker, (*above, name), nesting + is_packed):
            if is_packed and [take.files[0].path] == list(inside.path.iterdir()):
                take = replace(take, folders=above, name=name)  # one file, zipped
            yield replace(take, is_extra=True) if is_export and name == "meta" else take


def _opened(entry: File, unpacker: Unpacker, nesting: int) -> tuple[File, bool]:
    """The entry, or what it unpacks to; and whether that is an archive's folder."""
    if packing.is_workbook(entry.path.name) and entry.path.is_file():
        return unpacker.opened(entry), False
    if not entry.path.name.lower().endswith(packing.ARCHIVE_SUFFIXES) or not entry.path.is_file():
        return entry, False
    if nesting >= limits.MAX_NESTING:
        raise AnywearError(
            f"archives are nested over {limits.MAX_NESTING} deep, which is the limit. "
            "Unpack it yourself."
        )
    return File(unpacker.unpack(entry), entry.source), True


def _may_be_recording(path: Path) -> bool:
    return packing.is_readable(path.name) and path.is_file()


def unwrapped(folder: File) -> File:
    """Zipping a folder puts it in the archive under its own name."""
    inside = list(folder.path.iterdir())
    if len(inside) == 1 and inside[0].is_dir():
        return File(inside[0], os.path.join(folder.source, inside[0].name))
    return folder


def _takes_of_files(files: list[File], folder: File, above: tuple[str, ...]) -> Iterator[Take]:
    stems = {packing.stem(file.path.name) for file in files}
    owners = {"", above[-1], *stems, *map(_without_sensor, stems)} - {None}
    sides: dict[str | None, list[File]] = defaultdict(list)
    for file in files:
        owner = _side_file_of(file)
        sides[owner if owner in owners else None].append(file)
    groups = _by_recording(sides.pop(None, []))
    is_export = any(not name for name, _ in groups)
    for name, members in groups:
        source = members[0].source
        if len(members) > 1:
            source = f"{source} (and {len(members) - 1} more)" if name else folder.source
        if not name:
            own = sides[""] + sides[above[-1]]
            yield Take(members, source, above[-1], above[:-1], own, is_export=True)
            continue
        names = dict.fromkeys([*(packing.stem(member.path.name) for member in members), name])
        own, shared = [side for each in names for side in sides[each]], sides[""]
        if len(groups) == 1:
            own, shared = own + shared, []
        yield Take(members, source, name, above, own, shared, is_extra=is_export)


def _by_recording(files: list[File]) -> list[tuple[str, list[File]]]:
    """Files that differ only in the sensor that they name belong together."""
    groups: dict[str | File, list[File]] = defaultdict(list)
    for file in files:
        name = packing.stem(file.path.name)
        if not name.lower().endswith(".skeleton") and name.lower() != "readme":
            shared = _without_sensor(name)
            groups[file if shared is None else shared].append(file)
    found = []
    for key, members in groups.items():
        if isinstance(key, File) or all(map(_is_native, members)):  # `compass` can be a label too
            found += [(packing.stem(member.path.name), [member]) for member in members]
        else:
            found.append((key, members))
    return found


def _is_native(file: File) -> bool:
    with file.path.open("rb") as content:
        return content.read(13) == b"time,ax,ay,az"


def _side_file_of(file: File) -> str | None:
    """`walk` for `walk.labels.csv`, "" for `labels.csv`, and None for any other file."""
    found = _SIDE_FILE.fullmatch(packing.stem(file.path.name))
    return (found[1] or "") if found else None


def _without_sensor(name: str) -> str | None:
    """What the files of one recording have in common; None if the name has no sensor in it."""
    if name.lower() in _SENSOR_FILES:
        return ""
    pieces = re.split(r"([\s._-]+)", _RATE.sub("", name))
    kinds = [{KINDS.get(word) for word in words(piece)} for piece in pieces]
    named = [
        bool(found) and found <= _NAME_KINDS and "@" not in p
        for found, p in zip(kinds, pieces, strict=True)
    ]
    if not any(found & _SENSOR_KINDS for found, hit in zip(kinds, named, strict=True) if hit):
        return None
    separators = ["", *pieces[1::2]]
    kept = (s + p for s, p, hit in zip(separators, pieces[::2], named[::2], strict=True) if not hit)
    return "".join(kept).strip(" ._-")
