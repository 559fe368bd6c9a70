"""Keeps the diary: gathers it in memory, and adds a block to the day's file every few minutes."""

import os
import struct
import time

from anywear_core.bouts import BLOCK_MS, Scribe
from anywear_core.native import const
from anywear_device import paths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_device.link import Link
    from anywear_device.tracker import Tracker

_BLOCKS_A_DAY = const(320)
_NAMES_EVERY = const(32)  # blocks, so that one damaged block leaves no other without its labels
_ERASE_BYTES = const(4096)

latest: "Any" = None  # for the computer, which stops the firmware and then reads the diary's clock


class Diary:
    """Its files take at most `room` bytes. It holds no tracker, so Ctrl-C frees the model."""

    def __init__(self, labels: "list[str]", link: "Link", room: int) -> None:
        global latest
        self._link, self._room = link, room
        self._due_ms = BLOCK_MS
        self._is_named = False
        self.stopped = 0, 0  # the time since the first sample, and `ticks_ms`
        self._day, self._blocks = max(_days() + [1]), 0
        try:
            with open(paths.DIARY_DAY % self._day, "rb") as file:
                file.seek(-4, 2)
                self._blocks = struct.unpack("<H", file.read(2))[0]
        except (OSError, ValueError):
            pass
        self.scribe = Scribe(labels, _random())
        latest = self

    def run(self, tracker: "Tracker") -> None:
        """Until Ctrl-C or a crash, neither of which loses anything."""
        tracker.sampler.part = "%08x" % self.scribe.part
        try:
            while True:
                self.wait(tracker)
        finally:
            self.stopped = tracker.sampler.elapsed_ms, time.ticks_ms()  # type: ignore[attr-defined]
            self.flush(True)

    def wait(self, tracker: "Tracker") -> "Any":
        """Sleep until the next result. Its frame must be small enough to stay off the heap."""
        tracker.scribe, sampler = self.scribe, tracker.sampler
        while True:
            result = tracker.poll()
            if result:
                return result
            if sampler.elapsed_ms >= self._due_ms:  # the FIFO has just been emptied
                self._flush_while_sampling(sampler)
            sampler.sleep()

    def _flush_while_sampling(self, sampler: "Any") -> None:
        """The sampler sees for itself if the FIFO overflows meanwhile. It cannot see the ticks
        that the EMG's timer loses while flash is erased."""
        self._due_ms = sampler.elapsed_ms + BLOCK_MS
        if self.flush() and sampler.emg and sampler.chip:
            sampler.gaps += 1
            try:
                sampler.restart()
            except OSError:
                sampler.chip = None

    def flush(self, is_last: bool = False) -> bool:
        """Whether it used the flash. If cut short it can be repeated: the later block wins."""
        scribe = self.scribe
        scribe.cut(is_last)
        if not scribe.records:
            return False
        is_named = self._is_named and self._blocks % _NAMES_EVERY
        block = scribe.block(self._blocks % _BLOCKS_A_DAY + 1, not is_named)
        try:
            self._append(block)
            self._is_named = True
        except OSError:
            self._link.fault("diary", "cannot write")
            self._is_named = False
        scribe.turn_page()
        self._blocks += 1
        return True

    def _append(self, block: bytes) -> None:
        if self._blocks >= _BLOCKS_A_DAY or _bytes_of(self._day) > self._room // 2:
            self._day, self._blocks, self._is_named = self._day + 1, 0, False
            block = self.scribe.block(1, True)
        older = [day for day in _days() if day < self._day]
        while older and sum(map(_bytes_of, older)) + _bytes_of(self._day, len(block)) > self._room:
            self._drop(older)
        while True:
            try:
                with open(paths.DIARY_DAY % self._day, "ab") as file:
                    file.write(block)
                return
            except OSError as error:
                if error.args[0] != 28 or not older:  # ENOSPC: other files have taken the room
                    raise
                self._drop(older)

    def _drop(self, days: "list[int]") -> None:
        day = days.pop(0)
        os.remove(paths.DIARY_DAY % day)
        self._link.send("diary", "dropped=%d" % day)


def _days() -> "list[int]":
    names = os.listdir(paths.FOLDER)
    return sorted([int(n[6:-4]) for n in names if n[:6] == "diary-" and n[6:-4].isdigit()])


def _bytes_of(day: int, more: int = 0) -> int:
    """The flash that a day's file takes."""
    try:
        more += os.stat(paths.DIARY_DAY % day)[6]
    except OSError:
        pass
    return -(-more // _ERASE_BYTES) * _ERASE_BYTES


def _random() -> int:
    try:
        return struct.unpack("<I", os.urandom(4))[0] >> 2
    except AttributeError:
        return time.ticks_us()  # type: ignore[attr-defined]
