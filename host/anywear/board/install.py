"""Puts files on a board so that a cut at any point is harmless, and no user's file is lost."""

import io
import struct
import zlib
from dataclasses import fields
from functools import cached_property
from typing import Any

from anywear import console
from anywear.board.bundle import MAIN, PACKAGES, stock_main
from anywear.board.facts import Facts
from anywear.board.meter import Meter
from anywear.board.presets import Settings
from anywear.board.repl import Repl
from anywear.errors import AnywearError
from anywear_core import tables
from anywear_device import MODEL_PATH, paths

_UPLOAD = f"{paths.FOLDER}/upload"
_OUR_SOURCES = f"{paths.FOLDER}/sources.txt"  # the digests of the .py files that we installed
_SPARE_BLOCKS = 12  # folders take two each, and a file is rewritten beside its old self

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
            console.warn(f"{path} on the board is damaged, and is ignored.")
            return {}

    def stored_settings(self) -> Settings | None:
        stored = self.read_tables(paths.SETTINGS)
        known = {f.name: tables.text(stored[f.name]) for f in fields(Settings) if f.name in stored}
        return Settings(**known) if known else None

    def put(self, files: dict[str, bytes]) -> None:
        """Send what differs as one upload, and unpack it on the board once it has arrived whole."""
        changed = {path: data for path, data in files.items() if not self.has(path, data)}
        twins = [twin for path in files if (twin := _twin(path)) in self.present]
        sources = {_name(digest(data)) for path, data in files.items() if path.endswith(".py")}
        if sources - self._our_sources:
            kept = self._our_sources & set(map(_name, self.present.values()))
            changed = {_OUR_SOURCES: "\n".join(sorted(kept | sources)).encode()} | changed
        upload = b"".join(changed.values())
        if changed:
            self._claim_room(changed, len(upload))
            self._repl.call("make_folders", _UPLOAD)
            self._upload(upload)
        for path in [*changed, *twins]:
            if path.startswith(PACKAGES) and path in self.present and not self.is_ours(path):
                self.set_aside(path)
        if changed:
            self._repl.call("unpack", _UPLOAD, [(path, len(d)) for path, d in changed.items()])
        self.remove(*twins)
        self.present |= {path: digest(data) for path, data in changed.items()}
        self._our_sources |= sources

    def move(self, source: str, target: str) -> None:
        self._repl.call("move", source, target)
        self.present[target] = self.present.pop(source)

    def remove(self, *doomed: str) -> None:
        if doomed:
            self._repl.call("remove", *doomed)
        for path in doomed:
            self.present.pop(path, None)

    def set_aside(self, path: str) -> None:
        """Keep a user's file under a free name."""
        number = 1
        while self._repl.call("digests", backup := f"{path}.{number}.bak"):
            number += 1
        self.move(path, backup)
        console.note(f"Your {path} is kept on the board as {backup}.")

    def _upload(self, content: bytes) -> None:
        with Meter("Copying to the board", len(content)) as meter:
            self._repl.write(_UPLOAD, content, meter.update)
        if self._repl.call("digest", _UPLOAD) != digest(content):
            raise AnywearError("The upload arrived damaged. Check the cable, and try again.")

    def _claim_room(self, changed: dict[str, bytes], upload_bytes: int) -> None:
        growth = sum(
            self._room(len(data)) - self._room(self.present.get(path, (0, 0))[0])
            for path, data in changed.items()
        )
        needed = self._room(upload_bytes) + max(growth, 0) + _SPARE_BLOCKS * self._facts.block_bytes
        if needed > self.free_bytes:
            raise AnywearError(
                f"This does not fit the board's flash: it needs {needed // 1024} KB while it is "
                f"installed, and {self.free_bytes // 1024} KB are free. Fetch recordings with "
                "`anywear record DATA --collect`, delete other files, or train a smaller model."
            )
        self.free_bytes -= growth

    def _room(self, size: int) -> int:
        return -(-size // self._facts.block_bytes) * self._facts.block_bytes


def _name(of: Digest) -> str:
    return "{}:{:08x}".format(*of)


def _twin(path: str) -> str:
    """The same module in its other form, which could be imported in its place."""
    if not path.startswith(PACKAGES):
        return ""
    stem, _, suffix = path.rpartition(".")
    return stem + (".py" if suffix == "mpy" else ".mpy")
