"""Gathers results into bouts, and writes them as a diary's blocks. docs/formats.md has the layout.

Times are whole seconds since the first sample. A window speaks for the time from its start to the
next one's, since smoothing makes its label that much late.
"""

import struct

from anywear_core.checksum import CRC_START, crc16

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAGIC = b"AWD1"
HEAD = "<III"  # the part, the first second, and the bytes of the records
BLOCK_MS = 270_000  # with a window's length on top, a power cut loses under five minutes
UNWORN_SECONDS = 3600
BRIEF_GAP_SECONDS = 60  # does not end a motionless spell

# A record is a tag and a value. The tag is a label's index × TAGS, plus a posture's or EVENT.
POSTURES = ("", "standing", "sitting", "lying", "upright", "resting")
EVENT = 6
TAGS = 8
# The tags that this leaves free.
GAP = 7
STEPS = 15
SET = 23
MORE_OF_SET = 31
UNWORN = 39
PLACE = 47
LABELS = 55


def _seconds(milliseconds: int) -> int:
    return (milliseconds + 500) // 1000


def _record(tag: int, value: int) -> bytearray:
    record = bytearray()
    for number in (tag, value):
        while number > 127:
            record.append(number & 127 | 128)
            number >>= 7
        record.append(number)
    return record


def _text_record(tag: int, text: str) -> bytearray:
    data = text.encode()
    return _record(tag, len(data)) + data


class Scribe:
    """Ctrl-C may come at any branch or call. So that nothing is then counted twice, none lies
    between the writing of a record and the forgetting of what it holds."""

    def __init__(self, labels: "list[str]", part: int) -> None:
        self.part = part
        self.records = bytearray()
        self._labels = labels + ["unknown"]
        self._place = ""
        self._tag = GAP  # of the open bout
        self._block_start = self._bout_start = 0
        self._window: Any = 0, 0  # the latest
        self._no_news: Any = None
        self._motionless_since = -1
        self._steps = self._repetitions = 0  # the running totals
        self._held_steps = self._held_repetitions = self._last_steps = 0

    def add(self, result: "Any", wearing: "Any") -> None:
        """Take a window or an event, as a `Tracker` gives them."""
        # At rest there is seldom any news, and every instruction counts.
        if (result[2], result[4], wearing) == self._no_news and result[0] <= self._window[1]:
            self._window = result
        else:
            self._add_news(result, wearing)

    def _add_news(self, result: "Any", wearing: "Any") -> None:
        tag = self._labels.index(result[2]) * TAGS
        if result[4]:
            end = _seconds(result[1])
            if self._tag == GAP:
                self._close(end)
            self.records += _record(tag + EVENT, max(0, end - self._bout_start))
            return
        start, last_end = _seconds(result[0]), _seconds(self._window[1])
        place, posture, steps, repetitions, in_set, is_motionless = wearing
        tag += POSTURES.index(posture)
        if start > last_end:
            self._close(last_end)
            self._tag = GAP
            if start > last_end + BRIEF_GAP_SECONDS:
                self._end_motionless(last_end)
        if not is_motionless:
            self._end_motionless(start)
        elif self._motionless_since < 0:
            self._motionless_since = start

        # A walk's last steps are counted a window late, and its first ones at once.
        new_steps, self._steps = steps - self._steps, steps
        late_steps = new_steps if self._last_steps and self._tag != GAP else 0
        self._held_steps += late_steps
        if tag != self._tag or place != self._place:
            self._close(start)
            self._tag = tag
            if place != self._place:
                self.records += _text_record(PLACE, place)
                self._place = place
        self._held_steps += new_steps - late_steps
        self._window, self._last_steps = result, new_steps
        self._no_news = None if new_steps else (result[2], False, wearing)

        new_repetitions, self._repetitions = repetitions - self._repetitions, repetitions
        if in_set and in_set == new_repetitions:
            self._write_repetitions()
            self.records += _record(SET, in_set)
        else:
            self._held_repetitions += new_repetitions

    def cut(self, is_last: bool = False) -> None:
        """Write down all that is known. The open bout goes on in the next block."""
        end = _seconds(self._window[1 if is_last else 0])
        self._close(end)
        self._write_unworn(end)

    def block(self, number: int, with_names: bool) -> bytes:
        """The records so far. A part's labels hold for all its blocks."""
        records = self.records
        if with_names:
            labels = _text_record(LABELS, "\n".join(self._labels))
            records = labels + records + _text_record(PLACE, self._place)
        head = struct.pack(HEAD, self.part, self._block_start, len(records))
        block = MAGIC + head + records + struct.pack("<H", number)
        return block + struct.pack("<H", crc16(block, len(block), CRC_START))

    def turn_page(self) -> None:
        self.records, self._block_start = bytearray(), self._bout_start

    def _close(self, end: int) -> None:
        self._write_repetitions()
        if end > self._bout_start:
            record = _record(self._tag, end - self._bout_start)
            if self._held_steps:
                record = _record(STEPS, self._held_steps) + record
            self.records += record
            self._bout_start, self._held_steps = end, 0

    def _write_repetitions(self) -> None:
        if self._held_repetitions:
            self.records += _record(MORE_OF_SET, self._held_repetitions)
            self._held_repetitions = 0

    def _end_motionless(self, end: int) -> None:
        self._write_unworn(end)
        self._motionless_since = -1

    def _write_unworn(self, end: int) -> None:
        if 0 <= self._motionless_since <= end - UNWORN_SECONDS:
            self._close(end)
            self.records += _record(UNWORN, self._bout_start - self._motionless_since)
