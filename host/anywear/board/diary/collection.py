"""Copies a board's diary into a store. The board keeps its own until it needs the room."""

import time
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path

from anywear.board.diary.switch import Switch, diary_files, obstacle, read_switch
from anywear.board.install.facts import ask_facts
from anywear.board.install.installer import digest
from anywear.board.link import advice
from anywear.board.link.repl import Repl
from anywear.diary.blocks import sound_blocks
from anywear.diary.dating import Start
from anywear.diary.days import Day
from anywear.diary.store import BoardFolder
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.files import check_writable
from anywear.support.text import counted
from anywear_device import paths

_NAMELESS = "unnamed"
_ANSWER_SECONDS = 15
# The firmware that Ctrl-C has stopped is still in memory. Ticks that are old may have wrapped.
_STOPPED_CLOCK = """
import sys, time
diary = getattr(sys.modules.get("anywear_device.diary"), "latest", None)
found = None
if diary:
    diary.flush(True)
    since_ms = time.ticks_diff(time.ticks_ms(), diary.stopped[1])
    if diary.stopped[0] and 0 <= since_ms < 3600000:
        found = "%08x" % diary.scribe.part, diary.stopped[0] + since_ms
"""


def collect_diary(
    store: Path, port: str | None = None, *, starts: Sequence[Start] = (), erase: bool = False
) -> list[Day]:
    """All the days that the store then holds of this board, which is left running.

    It can be cut short anywhere, and run again. `erase` clears the board's copy once ours is safe.
    """
    check_writable(store / _NAMELESS / "index.json")
    with Repl(port, fresh=False) as repl:
        clock, now = repl.call("attempt", _STOPPED_CLOCK, None), datetime.now().astimezone()
        switch, files = read_switch(repl), diary_files(repl)
        if not switch.board and not files:
            why = obstacle(ask_facts(repl))
            raise AnywearError(
                "The board keeps no diary"
                + (f", since {why}." if why else ". `anywear flash` turns it on.")
            )
        folder = BoardFolder.of(store, switch.board or _NAMELESS)
        if clock:
            folder.anchor(clock[0], now - timedelta(milliseconds=clock[1]))
        _fetch(repl, files, folder, now)
        if erase:
            repl.call("remove", *(paths.DIARY_DAY % day for day in sorted(files, reverse=True)))
            folder.fetched = {}
            folder.save_index()
        if switch.room_bytes:
            _restart(repl, switch)
            switch.keep_start(store)
        else:
            feedback.note("The board's diary is off. `anywear flash` turns it on.")
    return BoardFolder(folder.path).days(starts)


def _fetch(
    repl: Repl, files: dict[int, tuple[int, bytes]], folder: BoardFolder, now: datetime
) -> None:
    """The index is written last, so that whatever is cut short is done again."""
    ends = {str(day): f"{size}:{end.hex()}" for day, (size, end) in sorted(files.items())}
    new = [int(day) for day, end in ends.items() if folder.fetched.get(day) != end]
    for day in feedback.progress(new, "Collecting the diary", len(new)):
        content = repl.read(paths.DIARY_DAY % day)
        if digest(content) != repl.call("digest", paths.DIARY_DAY % day):
            raise AnywearError("The diary arrived damaged. Check the cable, and try again.")
        blocks, damaged_bytes = sound_blocks(content)
        folder.add(blocks, now)
        if damaged_bytes:
            feedback.warn(
                "Some of the board's diary is damaged, and shows as a gap. That day's file is "
                f"kept as {folder.keep_damaged(day, content)}."
            )
    # The last file that was collected has grown since.
    if (lost := min(files, default=0) - max(map(int, folder.fetched), default=1)) > 0:
        feedback.warn(
            f"The board's diary was full, and dropped its oldest {counted(lost, 'day')} before all "
            "of that was collected here. Collect it more often."
        )
    folder.fetched = ends
    folder.save_index()


def _restart(repl: Repl, switch: Switch) -> None:
    repl.restart()
    deadline = time.monotonic() + _ANSWER_SECONDS
    with repl.listener() as listener:
        for message in listener:
            if message.kind == "status":
                return switch.hear(message.values())
            if message.kind == "fault" and message.fault()[0] in advice.FATAL | advice.NO_SENSOR:
                return feedback.warn(advice.explain(*message.fault()))
            if message.kind in ("recording", ":disconnected"):
                return
            if time.monotonic() > deadline:
                return feedback.warn(
                    "The board has restarted, but sends nothing. If it has a main.py of your own, "
                    "it keeps no diary: `anywear flash --replace-main` brings that back."
                )
