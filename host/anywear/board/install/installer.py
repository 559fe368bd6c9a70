"""Puts files on a board so that a cut at any point is harmless, and no user's file is lost."""

import io
import struct
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import fields
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from anywear.board.install.bundle import LOADER, MAIN, STUBS, stock_main
from anywear.board.install.facts import Facts
from anywear.board.install.presets import Settings
from anywear.board.link.repl import Repl
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.feedback import Meter
from anywear_core import tables
from anywear_device import MODEL_PATH, loader, paths

UNPACKED = ("lib/anywear_core", "lib/anywear_device")  # where version 0.1 put its modules
UNTESTED = f"{paths.FOLDER}/firmware.try"
_UPLOAD = f"{paths.FOLDER}/upload"
LEFTOVERS = (_UPLOAD, UNTESTED, loader.TESTED, loader.TESTED_MODEL)
_OUR_SOURCES = f"{paths.FOLDER}/sources.txt"  # the digests of the .py files that we installed
_INLINE_BYTES = 128  # littlefs keeps so small a file in its folder's block, on every port
_LINK_BYTES = 8  # littlefs's links take this much of each block, on average

Digest = tuple[int, int]


def digest(content: bytes) -> Digest:
    return len(content), zlib.adler32(content)


class Installer:
    """Compares by the files' contents, so it also repairs whatever is damaged or half done.

    `free_bytes` follows what it writes and removes.
    """

    def __init__(self, repl: Repl, facts: Facts) -> None:
        self.repl, self.facts = repl, facts
        code = (*UNPACKED, MAIN, LOADER, *STUBS, paths.FIRMWARE, _OUR_SOURCES)
        data = (MODEL_PATH, paths.SETTINGS, paths.CALIBRATION, paths.DIARY, *LEFTOVERS)
        self.present: dict[str, Digest] = repl.call("digests", *code, *data)
        self._folders = _folders(self.present)
        self._is_littlefs = facts.filesystem == "littlefs"
        # On littlefs, MicroPython counts each folder's two blocks twice.
        twice = 2 * len(self._folders) * facts.block_bytes * self._is_littlefs
        self.free_bytes = facts.free_bytes + twice
        listed = repl.read(_OUR_SOURCES) if _OUR_SOURCES in self.present else b""
        self._our_sources = set(listed.decode(errors="replace").split())

    def has(self, path: str, content: bytes) -> bool:
        return self.present.get(path) == digest(content)

    def is_ours(self, path: str) -> bool:
        """Source is ours only as we left it. Nobody edits a precompiled file."""
        if path.endswith(".py"):
            return _name(self.present[path]) in self._our_sources
        return path.endswith(".mpy")

    def has_foreign_main(self) -> bool:
        return MAIN in self.present and not self.has(MAIN, stock_main()) and not self.is_ours(MAIN)

    @cached_property
    def calibration(self) -> dict[str, Any]:
        return self.read_tables(paths.CALIBRATION)

    def read_tables(self, path: str) -> dict[str, Any]:
        """Empty if the file is missing or damaged."""
        if path not in self.present:
            return {}
        try:
            return tables.load(io.BytesIO(self.repl.read(path)))
        except (tables.DamagedFile, ValueError, IndexError, struct.error):
            feedback.warn(f"{path} on the board is damaged, and is ignored.")
            return {}

    def stored_settings(self) -> Settings | None:
        stored = self.read_tables(paths.SETTINGS)
        known = {f.name: tables.text(stored[f.name]) for f in fields(Settings) if f.name in stored}
        return Settings(**known) if known else None

    def changed(self, files: Mapping[str, bytes]) -> dict[str, bytes]:
        return {path: data for path, data in files.items() if not self.has(path, data)}

    def room_for(self, files: Mapping[str, bytes]) -> int:
        """The bytes that these take beside what is there, with their new folders."""
        folder_bytes = self.facts.block_bytes * (2 if self._is_littlefs else 1)
        folders = len(_folders(files) - self._folders) * folder_bytes
        return folders + sum(self._room(len(data)) for data in files.values())

    def room_of(self, present: Iterable[str]) -> int:
        return sum(self._room(self.present[path][0]) for path in present if path in self.present)

    def put(self, files: Mapping[str, bytes]) -> None:
        """Send what differs, in order. Each file takes its place once it has arrived whole."""
        changed = self.changed(files)
        sources = {_name(digest(data)) for path, data in files.items() if path.endswith(".py")}
        if sources - self._our_sources:
            kept = self._our_sources & set(map(_name, self.present.values()))
            changed = {_OUR_SOURCES: "\n".join(sorted(kept | sources)).encode()} | changed
        for path, content in changed.items():
            if path.endswith(".py") and path in self.present and not self.is_ours(path):
                self.set_aside(path)
            self._send(path, content)
        self._our_sources |= sources

    def move(self, source: str, target: str) -> None:
        self.repl.call("move", source, target)
        self.free_bytes += self.room_of([target])
        self.present[target] = self.present.pop(source)

    def remove(self, *doomed: str) -> None:
        """Folders that this leaves empty go too."""
        doomed = tuple(path for path in doomed if path in self.present)
        if not doomed:
            return
        self.free_bytes += self.room_of(doomed)
        for path in doomed:
            del self.present[path]
        emptied = _folders(doomed) - _folders([*self.present, _UPLOAD])
        self.repl.call("remove", *doomed, *sorted(map(str, emptied), reverse=True))
        self._folders -= emptied

    def set_aside(self, path: str) -> None:
        """Keep a user's file under a free name."""
        number = 1
        while self.repl.call("digests", backup := f"{path}.{number}.bak"):
            number += 1
        self.move(path, backup)
        feedback.note(f"Your {path} is kept on the board as {backup}.")

    def _send(self, path: str, content: bytes) -> None:
        needed = self.room_for({path: content})
        if needed > self.free_bytes:
            raise no_room(needed, self.free_bytes)
        self.repl.call("make_folders", _UPLOAD)
        with Meter("Copying to the board", len(content)) as meter:
            self.repl.write(_UPLOAD, content, meter.update)
        if self.repl.call("digest", _UPLOAD) != digest(content):
            raise AnywearError("The upload arrived damaged. Check the cable, and try again.")
        self.free_bytes -= needed
        self._folders |= _folders([path])
        self.present[_UPLOAD] = digest(content)
        self.move(_UPLOAD, path)

    def _room(self, size: int) -> int:
        block = self.facts.block_bytes
        if not self._is_littlefs:
            return -(-size // block) * block
        return (
            0
            if size <= _INLINE_BYTES
            else -(-(size - _LINK_BYTES) // (block - _LINK_BYTES)) * block
        )


def no_room(needed: int, free: int) -> AnywearError:
    return AnywearError(
        f"This does not fit the board's flash: it needs {needed // 1024} KB, and "
        f"{max(free, 0) // 1024} KB are free. Fetch recordings with `anywear record DATA "
        "--collect`, delete other files, or train a smaller model."
    )


def _folders(files: Iterable[str]) -> set[PurePosixPath]:
    return {folder for path in files for folder in PurePosixPath(path).parents[:-1]}


def _name(of: Digest) -> str:
    return "{}:{:08x}".format(*of)
