"""The diary that a board would have kept of recordings. They are read a piece at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from pathlib import Path

from anywear.diary import dating
from anywear.diary.blocks import Block, contents, sound_blocks
from anywear.diary.dating import Start
from anywear.diary.days import Day, days_of
from anywear.diary.part import Part
from anywear.model import Model, load_model
from anywear.model.following import Follower
from anywear.recognisers.results import Prediction
from anywear.recordings import ReadOptions
from anywear.recordings.reading.pieces import read_pieces
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.skipping import each_usable
from anywear.support.text import printable
from anywear_core.bouts import BLOCK_MS, Scribe

_MOST_SECONDS = 1 << 31


def recorded_days(
    paths: Sequence[Path | str],
    model: Model | None = None,
    reading: ReadOptions | None = None,
    starts: Sequence[Start] = (),
) -> list[Day]:
    """Each recording is one part, and one wearing. Without a model, the built-in one is used."""
    if any(not isinstance(start.when, datetime) for start in starts):
        raise AnywearError('For a recording, give the date too, as in --start "2025-06-01 08:30".')
    distinct = {Path(path).resolve(): Path(path) for path in paths}.values()
    found = each_usable(distinct, reading or ReadOptions(), lambda *of: [*_parts_in(model, *of)])
    parts = [part for in_one in found for part in in_one]
    parts = [replace(part, number=number) for number, part in enumerate(parts, 1)]
    for start in starts:
        part = dating.numbered(parts, 1 if start.number is None else start.number)
        assert isinstance(start.when, datetime)
        parts[part.number - 1] = replace(part, start=dating.zoned(start.when))
    return days_of(_in_order(parts))


def _parts_in(model: Model | None, path: Path, reading: ReadOptions) -> Iterator[Part]:
    wears: dict[tuple[str, ...], _Wear] = {}
    for piece in read_pieces(path, reading):
        key = piece.source, piece.person, piece.position, piece.take
        if key not in wears:
            wears[key] = _Wear(piece, model)
        wears[key].push(piece)
        for note in piece.inferences:
            feedback.note(f"{piece.source}: {note}")
    for wear in wears.values():
        part = wear.part()
        if not part.bouts and not part.events:
            feedback.warn(f"{part.name} gives no label: it is too short, or holds no gesture.")
        yield part


def _in_order(parts: list[Part]) -> list[Part]:
    """Those with a date by their dates, and then the others."""
    dated = sorted(((p.start, p) for p in parts if p.start), key=lambda pair: pair[0].timestamp())
    for (first_start, first), (second_start, second) in pairwise(dated):
        overlap = first.seconds - dating.seconds_from(first_start, second_start)
        if overlap > min(dating.slack(first), first.seconds / 10):
            raise AnywearError(
                f"{first.name} and {second.name} were recorded at the same time, and a diary "
                "counts no time twice. Give one of them, or choose with --person or --position."
            )
    return dating.in_sequence([part for _, part in dated]) + [p for p in parts if not p.start]


class _Wear:
    """Writes the board's own blocks, and reads them back as a board's are read."""

    def __init__(self, first: Recording, model: Model | None) -> None:
        self._model = model = (model or load_model()).for_sensor(first.gyro is not None)
        self._follower = Follower(model) if "activity" in model.recognisers else None
        self._scribe = Scribe(model.labels, 0)
        self._blocks: list[Block] = []
        self._due_ms = BLOCK_MS
        self._zero = float(first.time[0])
        self._name = printable(first.source or "Recording")
        self._start = first.started and dating.zoned(first.started)
        self._last: Prediction | None = None

    def push(self, piece: Recording) -> None:
        if piece.time[-1] - self._zero > _MOST_SECONDS:
            raise AnywearError(f"{self._name} spans decades. Give its --time-unit or --rate.")
        found = self._follower.push(piece) if self._follower else []
        self._last = found[-1] if found else self._last
        for part in self._model.board_parts:
            if part.module != "activity":
                found = [*found, *part.predict(self._model.tables, [piece]).smoothed]
        for prediction in sorted(found, key=lambda prediction: prediction.end):
            self._add(prediction)

    def part(self) -> Part:
        if self._follower and self._last:  # as `anywear count` does, with the last seconds' share
            steps, repetitions = self._follower.totals()
            self._add(replace(self._last, steps=steps, repetitions=repetitions, in_set=0))
        self._flush(True)
        return Part(1, self._name, *contents(self._blocks), self._start)

    def _add(self, found: Prediction) -> None:
        start_ms, end_ms = (round((time - self._zero) * 1000) for time in (found.start, found.end))
        wearing = found.worn_at, found.posture, found.steps, found.repetitions, found.in_set
        result = start_ms, end_ms, found.label, 0, found.is_event
        self._scribe.add(result, (*wearing, found.motionless))
        if end_ms >= self._due_ms:
            self._due_ms = end_ms + BLOCK_MS
            self._flush(False)

    def _flush(self, is_last: bool) -> None:
        self._scribe.cut(is_last)
        count = len(self._blocks)
        self._blocks += sound_blocks(self._scribe.block(count & 0xFFFF, not count))[0]
        self._scribe.turn_page()
