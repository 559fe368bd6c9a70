"""Reads recordings a piece at a time, so that a week takes no more memory than an hour."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

import numpy as np

from anywear.recordings.checks.plausibility import checked
from anywear.recordings.containers import packing
from anywear.recordings.containers.folders import File, Take, take_of
from anywear.recordings.containers.naming import named
from anywear.recordings.findings import Finding, tell
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoSignal, reading
from anywear.recordings.published import is_published
from anywear.recordings.reading.assembly import Assembled, assemble
from anywear.recordings.reading.loading import load
from anywear.recordings.reading.streams import Stream, planned, stream_pieces
from anywear.recordings.reading.takes import identified, shifted
from anywear.recordings.recording import Recording
from anywear.recordings.tables.columns import is_one_sequence
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.text import counted, percent

PIECE_ROWS = 500_000
LONG_BYTES = 32 << 20  # a file below this fits in memory in any format

_PACKED_SUFFIXES = (*packing.COMPRESSED_SUFFIXES, ".gt3x", ".parquet", ".pq")
_PACKING = 30  # how far recordings are packed at most
_WHOLE_FOR_LONGER = 30  # times: several recordings, or rows out of order, are better read whole
_COUNTED = re.compile(
    r"([\d,]+) (.*?(?:row|sample|label|byte))s?\b(.*)"
)  # a note, such as "2 rows …"
_OVERLAP_SECONDS = 1.0  # of rows out of order; a clock that goes back further has wrapped
_MONTH_SECONDS = 24 * 86_400  # pieces this far apart have read a date's day as its month


def read_pieces(
    path: Path | str,
    options: ReadOptions = ReadOptions(),  # noqa: B008
) -> Iterator[Recording]:
    """What `load` gives, in consecutive pieces of about PIECE_ROWS rows, with progress.

    The pieces of a recording share its source, person, position, take and clock. Each has only the
    notes that are new. Memory is bounded for a single file of text, a logger's or an array.
    """
    path = Path(path)
    if take := _long_take(path, options):
        yield from _streamed(take, options)
        return
    for whole in load(path, options):
        for first in range(0, max(len(whole) - 1, 1), PIECE_ROWS):
            is_last = first + PIECE_ROWS >= len(whole) - 1  # one row is no piece
            piece = whole.rows(slice(first, None if is_last else first + PIECE_ROWS))
            yield replace(piece, notes=(), findings=()) if first else piece


def is_long(path: Path, options: ReadOptions) -> bool:
    """Whether `read_pieces` spares memory on it."""
    return _long_take(path, options) is not None


def _long_take(path: Path, options: ReadOptions) -> Take | None:
    name = path.name.lower()
    size = path.stat().st_size if path.is_file() else -1
    if size * (_PACKING if name.endswith(_PACKED_SUFFIXES) else 1) < LONG_BYTES:
        return None
    is_held_whole = ".json" in name or ".cbor" in name or packing.is_workbook(name)
    if is_held_whole or options.label_file or packing.is_archive(path) or is_published(path):
        return None
    take = named([take_of(File(path, str(path)))], options.layout)[0][0]
    if take.side_files or take.misfit:
        return None
    if size < _WHOLE_FOR_LONGER * LONG_BYTES:
        with reading(take.source):
            return take if is_one_sequence(*planned(path, options, [], lambda _: None)) else None
    return take


@dataclass
class _Thread:
    """What joins one recording's pieces."""

    start: float  # of the recording, on its own clock
    shift: float  # from the file's clock to that
    clock_zero: datetime | None
    end: float = -np.inf
    has_gyro: bool | None = None
    is_dead: bool = False  # at the end of the last piece

    def joined(self, piece: Recording) -> Recording:
        step = piece.time[0] - self.shift - self.end
        if np.isfinite(step) and not -_OVERLAP_SECONDS < step < _MONTH_SECONDS:
            self.shift += step - 1 / piece.rate
        piece = replace(shifted(piece, self.shift), clock_zero=self.clock_zero)
        piece = piece.rows(piece.time > self.end) if piece.time[0] <= self.end else piece
        self.end = piece.time[-1] if len(piece) else self.end
        return piece

    def sound(self, piece: Recording) -> Recording | None:
        """A piece that is dead throughout, or whose gyroscope is, is a gap among the others."""
        is_frozen = any(f.kind == "frozen" and f.level == "unusable" for f in piece.findings)
        self.has_gyro = piece.gyro is not None if self.has_gyro is None else self.has_gyro
        if (is_frozen and self.is_dead) or (self.has_gyro and piece.gyro is None):
            return None
        self.is_dead = piece.time[-1] < self.end
        findings = tuple(f for f in piece.findings if not (is_frozen and f.kind == "frozen"))
        notes = tuple(n for n in piece.notes if not (is_frozen and "frozen" in n))
        gyro = piece.gyro if self.has_gyro else None
        return replace(piece, gyro=gyro, findings=findings, notes=notes)


def _streamed(take: Take, options: ReadOptions) -> Iterator[Recording]:
    threads: dict[tuple[str, str], _Thread] = {}
    notes: list[str] = []
    said: set[str] = set()
    findings: list[Finding] = []
    counts = Counter[tuple[str, str]]()
    dead_rows = yielded = 0
    with feedback.Meter(f"Reading {take.source}", 1) as meter:
        for streams in _named_errors(take, options, notes, meter):
            for found in filter(None, map(_COUNTED.fullmatch, dict.fromkeys(notes))):
                counts[found[2], found[3]] += int(found[1].replace(",", ""))
                said.add(found[0])  # they are summed, and said at the end
            with reading(take.source):
                try:
                    units = assemble(streams, options, notes)
                except NoSignal:
                    dead_rows, units = dead_rows + len(streams[0].time), []
                    threads = {key: replace(t, is_dead=True) for key, t in threads.items()}
            notes.clear()
            for unit in identified(units, take, options):
                key = unit.recording.person, unit.recording.position
                if not options.wants(*key):
                    continue
                thread = threads.setdefault(key, _thread(unit, threads))
                raw = thread.joined(unit.recording)
                try:
                    piece = checked(raw, unit.origin.accel_unit.size, thread.start)
                except NoSignal:
                    piece = raw.rows(slice(0))
                if len(piece) < 2 or (kept := thread.sound(piece)) is None:
                    dead_rows += len(raw)
                    continue
                findings += kept.findings
                yield replace(kept, notes=tuple(n for n in kept.notes if n not in said))
                said, yielded = said | set(kept.notes), yielded + 1
    if not yielded:
        with reading(take.source):
            raise NoSignal if dead_rows else AnywearError("it holds none of what was asked for.")
    for (noun, rest), count in counts.items():
        findings.append(Finding("rows", "note", counted(count, noun) + rest, take.source))
    if dead_rows:
        message = f"a sensor gave no signal for hours: {dead_rows:,} more rows left out"
        findings.append(Finding("zeros", "repaired", message, take.source))
    tell(findings)


def _named_errors(
    take: Take, options: ReadOptions, notes: list[str], meter: feedback.Meter
) -> Iterator[list[Stream]]:
    def advance(share: float) -> None:
        meter.show(share, percent(share))

    with reading(take.source):
        yield from stream_pieces(take.files[0].path, options, notes, PIECE_ROWS, advance)


def _thread(unit: Assembled, others: dict[tuple[str, str], _Thread]) -> _Thread:
    first = unit.recording.rows(slice(2))
    together = (t.shift for (person, _), t in others.items() if person == first.person)
    shift = next(together, first.time[0] if unit.from_zero else 0.0)
    first = shifted(first, shift)
    return _Thread(first.time[0], shift, first.clock_zero)
