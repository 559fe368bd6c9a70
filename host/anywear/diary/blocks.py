"""Reads what `anywear_core.bouts` writes. docs/formats.md has the layout."""

import binascii
import struct
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from anywear.diary.part import NOT_WORN, Bout, Event, joined
from anywear.support.text import printable
from anywear_core import bouts as form
from anywear_core.checksum import CRC_START

_RECORDS_AT = len(form.MAGIC) + struct.calcsize(form.HEAD)
_TAIL_BYTES = 4
_MOST_RECORD_BYTES = 1 << 17
_MOST_NUMBER_BITS = 32
_LONGEST_BOUT_SECONDS = 3600  # every block cuts the open bout
_FAIR_SET, _FAIR_SECONDS = 4, 10

Record = tuple[int, int, str]  # tag, value, text


@dataclass(frozen=True)
class Block:
    part: int
    start: int
    number: int
    records: list[Record]
    content: bytes


def sound_blocks(content: bytes) -> tuple[list[Block], int]:
    """Also the number of bytes that are in none. After damage, the next is found by its magic."""
    blocks = []
    at = content.find(form.MAGIC)
    while at >= 0:
        block = _block_at(content, at)
        blocks += [block] if block else []
        at = content.find(form.MAGIC, at + (len(block.content) if block else 1))
    return blocks, len(content) - sum(len(block.content) for block in blocks)


def distinct(blocks: Iterable[Block]) -> list[Block]:
    """Of one part, in order. A flush that was repeated holds all that its first try did."""
    by_length = sorted(blocks, key=lambda block: len(block.content))
    latest = {(block.start, block.number): block for block in by_length}
    return [latest[key] for key in sorted(latest)]


def contents(blocks: Iterable[Block]) -> tuple[list[Bout], list[Event]]:
    """What one part's blocks say."""
    blocks = distinct(blocks)
    names = (text for block in blocks for tag, _, text in block.records if tag == form.LABELS)
    reader = _Reader([printable(label) for label in next(names, "unknown").split("\n")])
    for block in blocks:
        reader.read(block)
    return reader.bouts(), sorted(reader.events, key=lambda event: event.time)


def _block_at(content: bytes, at: int) -> Block | None:
    try:
        part, start, size = struct.unpack_from(form.HEAD, content, at + len(form.MAGIC))
        if size > _MOST_RECORD_BYTES:
            return None
        end = at + _RECORDS_AT + size
        number, checksum = struct.unpack_from("<HH", content, end)
        if binascii.crc_hqx(content[at : end + 2], CRC_START) != checksum:
            return None
        records = list(_records(content[at + _RECORDS_AT : end]))
    except (struct.error, ValueError):
        return None
    return Block(part, start, number, records, content[at : end + _TAIL_BYTES])


def _records(data: bytes) -> Iterator[Record]:
    at = 0
    while at < len(data):
        tag, at = _number(data, at)
        value, at = _number(data, at)
        if tag % form.TAGS < form.EVENT and value > _LONGEST_BOUT_SECONDS:
            raise ValueError("a bout longer than its block")
        size = value if tag in (form.LABELS, form.PLACE) else 0
        yield tag, value, data[at : at + size].decode()
        at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    number = 0
    for place, byte in enumerate(data[at : at + 5]):
        number |= (byte & 127) << 7 * place
        if byte < 128 and not number >> _MOST_NUMBER_BITS:
            return number, at + place + 1
    raise ValueError("an unfinished number")


class _Reader:
    def __init__(self, labels: list[str]) -> None:
        self.events: list[Event] = []
        self._labels = labels
        self._bouts: list[Bout] = []
        self._sets: list[list[tuple[int, int]]] = []  # when repetitions were counted, and how many
        self._unworn: dict[int, int] = {}  # the end, by the start
        self._now = self._steps = 0
        self._place, self._is_in_set = "", False

    def read(self, block: Block) -> None:
        if block.start < self._now:
            return  # its time is accounted for
        self._is_in_set &= block.start == self._now
        self._now = block.start
        for tag, value, text in block.records:
            index, kind = divmod(tag, form.TAGS)
            label = self._labels[index] if index < len(self._labels) else "unknown"
            if kind < form.EVENT:
                self._add(value, label, form.POSTURES[kind])
            elif kind == form.EVENT:
                self.events.append(Event(self._now + value, label))
            else:
                self._note(tag, value, text)

    def bouts(self) -> list[Bout]:
        bouts = self._bouts
        for start, end in self._unworn.items():
            bouts = [piece for bout in bouts for piece in _taken_off(bout, start, end)]
        bouts = joined(bouts)
        for counts in self._sets if bouts else ():
            for index, count in _shares(bouts, counts):
                bouts[index] = replace(bouts[index], sets=(*bouts[index].sets, count))
        return bouts

    def _add(self, seconds: int, label: str, posture: str) -> None:
        start, self._now = self._now, self._now + seconds
        if seconds:
            self._bouts.append(Bout(start, self._now, label, posture, self._place, self._steps))
            self._steps = 0

    def _note(self, tag: int, value: int, text: str) -> None:
        match tag:
            case form.GAP:
                self._now = min(self._now + value, 1 << _MOST_NUMBER_BITS)
            case form.STEPS:
                self._steps += value
            case form.MORE_OF_SET if self._is_in_set:
                self._sets[-1].append((self._now, value))
            case form.SET | form.MORE_OF_SET:
                self._sets.append([(self._now, value)])
                self._is_in_set = True
            case form.UNWORN if value:
                self._unworn[self._now - value] = self._now
            case form.PLACE:
                self._place = printable(text)


def _shares(bouts: list[Bout], counts: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """One set's repetitions by the index of their bout. They are counted late, and labels flicker,
    so only a bout with a fair number of them gets a set of its own."""
    by_bout: Counter[int] = Counter()
    for time, count in counts:
        by_bout[min(bisect_right(bouts, time, key=lambda bout: bout.end), len(bouts) - 1)] += count
    fair = [
        at for at, n in by_bout.items() if n >= _FAIR_SET and bouts[at].seconds >= _FAIR_SECONDS
    ]
    owner = fair[0] if fair else by_bout.most_common(1)[0][0]
    shares: Counter[int] = Counter()
    for index, count in by_bout.items():
        owner = index if index in fair and bouts[index].label != bouts[owner].label else owner
        shares[owner] += count
    return list(shares.items())


def _taken_off(bout: Bout, start: int, end: int) -> list[Bout]:
    if bout.end <= start or bout.start >= end:
        return [bout]
    inside = replace(bout.between(start, end), label=NOT_WORN, posture="", worn_at="")
    before = [bout.between(bout.start, start)] if bout.start < start else []
    return [*before, inside, *([bout.between(end, bout.end)] if bout.end > end else [])]
