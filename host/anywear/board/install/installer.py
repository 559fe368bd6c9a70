"""Puts files on a board so that a cut at any point is harmless, and no user's file is lost."""

import io
import struct
import zlib
from collections.abc import Iterable
from dataclasses import fields
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from anywear.board.install.bundle import MAIN, PACKAGES, stock_main
from anywear.board.install.facts import Facts
from anywear.board.install.presets import Settings
from anywear.board.link.repl import Repl
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.feedback import Meter
from anywear_core import tables
from anywear_device import MODEL_PATH, paths

_UPLOAD = f"{paths.FOLDER}/upload"
_OUR_SOURCES = f"{paths.FOLDER}/sources.txt"  # the digests of the .py files that we installed
_SPARE_BLOCKS = 2  # littlefs gives each folder two, and two more when its list grows long

Digest = tuple[int, int]


def digest(content: bytes) -> Digest:
    return len(content), zlib.adler32(content)


class Installer:
    """Compares by the files' contents, so it also repairs whatever is damaged or half done."""

    def __init__(self, repl: Repl, facts: Facts) -> None:
        self._repl, self._facts = repl, facts
        watched = (*PACKAGES, MAIN, MODEL_PATH, paths.SETTINGS, paths.CALIBRATION, _OUR_SOURCES)
        self.present: dict[str, Digest] = repl.call("digests", *watched, _UPLOAD)
        self.free_bytes = facts.free_bytes + self._room(self.present.pop(_UPLOAD, (0, 0))[0])
        # On littlefs, MicroPython counts each folder's two blocks twice.
        self.free_bytes += 2 * len(_folders(self.present)) * facts.block_bytes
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
            return tables.load(io.BytesIO(self._repl.read(path)))
        except (tables.DamagedFile, ValueError, IndexError, struct.error):
            feedback.warn(f"{path} on the board is damaged, and is ignored.")
            return {}

    def stored_settings(self) -> Settings | None:
        stored = self.read_tables(paths.SETTINGS)
        known = {f.name: tables.text(stored[f.name]) for f in fields(Settings) if f.name in stored}
        return Settings(**known) if known else None

    def put(self, files: dict[str, bytes]) -> None:
        """Send what differs, and unpack it on the board once it has arrived whole."""
        changed = {path: data for path, data in files.items() if not self.has(path, data)}
        twins = [twin for path in files if (twin := _twin(path)) in self.present]
        sources = {_name(digest(data)) for path, data in files.items() if path.endswith(".py")}
        if sources - self._our_sources:
            kept = self._our_sources & set(map(_name, self.present.values()))
            changed = {_OUR_SOURCES: "\n".join(sorted(kept | sources)).encode()} | changed
        uploads = self._plan_uploads(changed)
        for path in [*changed, *twins]:
            if path.startswith(PACKAGES) and path in self.present and not self.is_ours(path):
                self.set_aside(path)
        for upload in uploads:
            self._send(upload)
        self.remove(*twins)
        self._our_sources |= sources

    def move(self, source: str, target: str) -> None:
        self._repl.call("move", source, target)
        self.present[target] = self.present.pop(source)

    def remove(self, *doomed: str) -> None:
        if doomed:
            self._repl.call("remove", *doomed)
        for path in doomed:
            self.free_bytes += self._room(self.present.pop(path, (0, 0))[0])

    def set_aside(self, path: str) -> None:
        """Keep a user's file under a free name."""
        number = 1
        while self._repl.call("digests", backup := f"{path}.{number}.bak"):
            number += 1
        self.move(path, backup)
        feedback.note(f"Your {path} is kept on the board as {backup}.")

    def _send(self, files: dict[str, bytes]) -> None:
        content = b"".join(files.values())
        self._repl.call("make_folders", _UPLOAD)
        with Meter("Copying to the board", len(content)) as meter:
            self._repl.write(_UPLOAD, content, meter.update)
        if self._repl.call("digest", _UPLOAD) != digest(content):
            raise AnywearError("The upload arrived damaged. Check the cable, and try again.")
        if len(files) == 1:
            self._repl.call("move", _UPLOAD, *files)
        else:
            self._repl.call("unpack", _UPLOAD, [(path, len(data)) for path, data in files.items()])
        self.present |= {path: digest(data) for path, data in files.items()}

    def _plan_uploads(self, changed: dict[str, bytes]) -> list[dict[str, bytes]]:
        """One upload keeps the time with mixed versions short. A small flash takes one a file."""
        if not changed:
            return []
        sizes = {path: self._room(len(data)) for path, data in changed.items()}
        earlier = [self._room(self.present[path][0]) for path in changed if path in self.present]
        folders = _folders(changed) - _folders(self.present)
        growth = sum(sizes.values()) - sum(earlier) + 2 * len(folders) * self._facts.block_bytes
        # A file is written beside its old self.
        needed = max(growth, 0) + max(earlier, default=0) + _SPARE_BLOCKS * self._facts.block_bytes
        if needed > self.free_bytes:
            raise AnywearError(
                f"This does not fit the board's flash: it needs {needed // 1024} KB while it is "
                f"installed, and {max(self.free_bytes, 0) // 1024} KB are free. Fetch recordings "
                "with `anywear record DATA --collect`, delete other files, or train a smaller "
                "model."
            )
        fits_whole = needed + self._room(sum(map(len, changed.values()))) <= self.free_bytes
        self.free_bytes -= growth
        return [changed] if fits_whole else [{path: data} for path, data in changed.items()]

    def _room(self, size: int) -> int:
        return -(-size // self._facts.block_bytes) * self._facts.block_bytes


def _folders(files: Iterable[str]) -> set[PurePosixPath]:
    return {folder for path in files for folder in PurePosixPath(path).parents[:-1]}


def _name(of: Digest) -> str:
    return "{}:{:08x}".format(*of)


def _twin(path: str) -> str:
    """The same module in its other form, which could be imported in its place."""
    if not path.startswith(PACKAGES):
        return ""
    stem, _, suffix = path.rpartition(".")
    return stem + (".py" if suffix == "mpy" else ".mpy")
