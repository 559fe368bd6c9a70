"""Where the computer keeps what it has collected: a folder for each board, a file for each part."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any, Self

import platformdirs

from anywear.diary import dating
from anywear.diary.blocks import Block, contents, distinct, sound_blocks
from anywear.diary.dating import Start
from anywear.diary.days import Day, days_of
from anywear.diary.part import Part
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.files import write_atomically

_INDEX = "index.json"
_VERSION = 1
_PART_FILE = re.compile(r"([0-9]{1,9})-([0-9a-f]{8})\.awd")


def default_store() -> Path:
    return platformdirs.user_data_path("anywear") / "diary"


def boards_in(store: Path) -> list[Path]:
    """The folders that hold a diary, the one last collected first. `store` may be one itself."""
    folders = {file.parent for pattern in ("*.awd", "*/*.awd") for file in store.glob(pattern)}
    return sorted(folders, key=lambda folder: folder.stat().st_mtime, reverse=True)


class BoardFolder:
    """Every change is written at once, and making it twice changes nothing."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.fetched: dict[str, str] = {}  # how each of the board's files ended, by its number
        self._starts: dict[str, tuple[datetime, bool]] = {}  # by part; whether the user gave it
        if (path / _INDEX).exists():
            self._read_index()

    @classmethod
    def of(cls, store: Path, board: str) -> Self:
        return cls(store if store.name == board else store / board)

    def add(self, blocks: Iterable[Block], now: datetime) -> None:
        """A part that would end after `now` loses its date, since the board's clock runs fast."""
        by_part: dict[str, list[Block]] = defaultdict(list)
        for block in blocks:
            by_part[f"{block.part:08x}"].append(block)
        for key, new in by_part.items():
            files = self._files()
            number = 1 + max((number for number, _ in files.values()), default=0)
            path = files[key][1] if key in files else self.path / f"{number:04d}-{key}.awd"
            kept = sound_blocks(path.read_bytes())[0] if key in files else []
            if (merged := distinct(kept + new)) != kept:
                write_atomically(path, b"".join(block.content for block in merged))
            if key in self._starts:
                part = Part(number, "", *contents(merged))
                if dating.ends_after(part, self._starts[key][0], now):
                    del self._starts[key]

    def keep_damaged(self, day: int, content: bytes) -> Path:
        write_atomically(path := self.path / f"day-{day}.damaged", content)
        return path

    def days(self, starts: Iterable[Start] = ()) -> list[Day]:
        """The starts that are given here are kept."""
        for start in starts:
            self._give_start(start)
        return days_of(self.parts())

    def parts(self) -> list[Part]:
        parts = []
        for key, (number, path) in self._files().items():
            blocks, damaged_bytes = sound_blocks(path.read_bytes())
            if damaged_bytes:
                feedback.warn(f"{path} is damaged in places, which show as gaps.")
            start = self._starts[key][0] if key in self._starts else None
            parts.append(Part(number, f"Part {number}", *contents(blocks), start))
        return dating.in_sequence(parts)

    def anchor(self, key: str, start: datetime, by_user: bool = False) -> None:
        self._starts[key] = dating.zoned(start), by_user
        self.save_index()

    def _give_start(self, given: Start) -> None:
        """Without a number, it is for the latest part that the computer could not date."""
        parts, keys = self.parts(), {number: key for key, (number, _) in self._files().items()}
        free = [p for p in parts if not p.start or self._starts[keys[p.number]][1]]
        if given.number is None and not free and len(parts) != 1:
            raise AnywearError(
                "Every part of the diary has its date. To change one, give its number too, as in "
                "--start 3=08:30; --json lists each day's parts."
            )
        part = (free or parts)[-1] if given.number is None else dating.numbered(parts, given.number)
        start = dating.fitting_start(parts, part, given.when, datetime.now().astimezone())
        self.anchor(keys[part.number], start, by_user=True)
        feedback.note(
            f"Part {part.number} now begins at {start:%Y-%m-%d %H:%M}. If that is wrong, use "
            f'--start "{part.number}=DATE TIME".'
        )

    def save_index(self) -> None:
        starts = {
            key: {"time": start.isoformat(), "by_user": by_user}
            for key, (start, by_user) in self._starts.items()
        }
        index = {"version": _VERSION, "fetched": self.fetched, "starts": starts}
        write_atomically(self.path / _INDEX, json.dumps(index, indent=1))

    def _files(self) -> dict[str, tuple[int, Path]]:
        """Each part's number and file, in order."""
        named = [(_PART_FILE.fullmatch(path.name), path) for path in self.path.glob("*.awd")]
        found = sorted((int(name[1]), name[2], path) for name, path in named if name)
        return {key: (number, path) for number, key, path in found}

    def _read_index(self) -> None:
        path = self.path / _INDEX
        try:
            index: Any = json.loads(path.read_bytes())
            if index["version"] != _VERSION:
                raise AnywearError(f"{path} is from a later version. Upgrade anywear.")
            self.fetched = {str(int(day)): str(end) for day, end in index["fetched"].items()}
            for key, start in index["starts"].items():
                moment = dating.zoned(datetime.fromisoformat(start["time"]))
                if moment.year not in dating.YEARS:
                    raise ValueError
                self._starts[key] = moment, bool(start["by_user"])
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            raise AnywearError(
                f"{path} is damaged. Mend or delete it; it holds only the dates of the parts."
            ) from None
