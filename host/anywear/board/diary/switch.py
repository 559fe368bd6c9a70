"""Whether a board keeps a diary, and how much of its flash that may take."""

import io
import re
import secrets
from array import array
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from anywear.board.install.facts import Facts
from anywear.board.install.installer import Installer
from anywear.board.link.repl import Repl
from anywear.diary.store import BoardFolder
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_core import tables
from anywear_device import paths

USUAL_DAY_BYTES = 24 * 1024  # at most

_MOST_DAYS = 16
_SPARE_BYTES = 8 * 1024  # littlefs copies a file's last block to add to it
_LEAST_FLASH_BYTES = 80 * 1024
_NO_ROOM = "the board's flash has no room for it"
_LISTING = f"""
def diary_files():
    found = {{}}
    for name in attempt("import os; found = os.listdir('{paths.FOLDER}')", ()):
        if name[:6] == "diary-" and name[6:-4].isdigit():
            with open("{paths.FOLDER}/" + name, "rb") as file:
                size = file.seek(0, 2)
                file.seek(max(0, size - 4))
                found[int(name[6:-4])] = size, file.read()
    return found
"""


@dataclass
class Switch:
    """As `flash` left it."""

    board: str = ""  # made up at the first `flash`; it names the board's folder in a store
    room_bytes: int = 0  # 0 if it is off
    why_off: str = ""
    has_stock_main: bool = True
    part: str = ""
    start: datetime | None = None

    def hear(self, status: Mapping[str, str]) -> None:
        """Learn from a status that has just arrived when the running part began."""
        clock = f"{status.get('part')} {status.get('ms')}"
        if found := re.fullmatch("([0-9a-f]{8}) ([0-9]{1,10})", clock):
            self.part = found[1]
            self.start = datetime.now().astimezone() - timedelta(milliseconds=int(found[2]))

    def keep_start(self, store: Path) -> None:
        """The part then has its date, even if the battery runs out before it is collected."""
        try:
            if self.board and self.start:
                BoardFolder.of(store, self.board).anchor(self.part, self.start)
        except (OSError, AnywearError) as error:
            feedback.warn(f"The time at which the diary began could not be kept: {error}")

    def __str__(self) -> str:
        if not self.room_bytes:
            return f"The diary is off{f', since {self.why_off}' if self.why_off else ''}."
        if not self.has_stock_main:
            return "Your own main.py keeps a diary only if it calls anywear_device.app.run()."
        days = self.room_bytes // USUAL_DAY_BYTES
        span = f"{days} days" if days > 1 else "a day"
        return (
            f"The board keeps a diary, with room for {span} or more. Wear it, then run "
            "`anywear diary`. --no-diary turns it off."
        )


def obstacle(facts: Facts) -> str:
    """Why such a board never keeps a diary, and so need not be given the code for it."""
    if facts.shares_drive:
        return "the computer shares the board's drive, and could write over it"
    return _NO_ROOM if 0 < facts.flash_bytes < _LEAST_FLASH_BYTES else ""


def set_switch(installer: Installer, wanted: bool, has_stock_main: bool) -> Switch:
    """Turning it off leaves what is there to be collected."""
    before = read_switch(installer.repl)
    switch = Switch(before.board or secrets.token_hex(4), has_stock_main=has_stock_main)
    block = installer.facts.block_bytes
    held = sum(-(-size // block) * block for size, _ in diary_files(installer.repl).values())
    free = installer.free_bytes + held - _SPARE_BYTES
    if wanted:
        switch.why_off = obstacle(installer.facts) or _NO_ROOM * (free < USUAL_DAY_BYTES)
    if wanted and not switch.why_off:  # half of what is free stays for recordings and updates
        room = min(max(free // 2 // USUAL_DAY_BYTES, 1), _MOST_DAYS) * USUAL_DAY_BYTES
        is_near = abs(before.room_bytes - room) <= USUAL_DAY_BYTES and 0 < before.room_bytes <= free
        switch.room_bytes = before.room_bytes if is_near else room  # less might drop a day
    if switch.room_bytes or paths.DIARY in installer.present:
        content = {"board": switch.board.encode(), "room": array("i", [switch.room_bytes])}
        installer.put({paths.DIARY: tables.pack(content)})
    return switch


def read_switch(repl: Repl) -> Switch:
    """Without a board's name if the file is missing or damaged."""
    if not repl.call("digests", paths.DIARY):
        return Switch()
    try:
        stored = tables.load(io.BytesIO(repl.read(paths.DIARY)))
        return Switch(bytes.fromhex(tables.text(stored["board"])).hex(), stored["room"][0])
    except (tables.DamagedFile, ValueError, LookupError):
        return Switch()


def diary_files(repl: Repl) -> dict[int, tuple[int, bytes]]:
    """The size and the last bytes of each day's file, by its number."""
    repl.run(_LISTING)
    return repl.call("diary_files")
