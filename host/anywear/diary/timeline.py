"""The report's drawings. They stretch to any width, so they hold no text but tooltips."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby
from typing import Self

from anywear.diary import wording
from anywear.diary.days import Day, totals
from anywear.diary.part import NOT_WORN, Bout

_MOST_COLUMNS = 300
_MOST_TICKS = 8
_TICK_SECONDS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800)
_COLUMN_SECONDS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 300)
_HEIGHT = 20
_LEAST_HEIGHT = 1.5  # so that a few seconds show in a day


@dataclass(frozen=True)
class Axis:
    """A stretch of a day, in columns of equal time."""

    day: Day
    start: int
    end: int
    tick: int

    @classmethod
    def around(cls, day: Day) -> Self:
        span = day.span
        start = span.start if day.midnight else 0
        ticks = [tick for tick in _TICK_SECONDS if tick >= 60 or not day.midnight]
        for tick in ticks:
            first = min(start, day.length - 1) // tick
            last = max(math.ceil(span.end / tick), first + 1)
            if last - first <= _MOST_TICKS:
                break
        return cls(day, first * tick, min(last * tick, day.length), tick)

    @classmethod
    def whole(cls, day: Day) -> Self:
        return cls(day, 0, day.length, _TICK_SECONDS[-1])

    @property
    def column(self) -> int:
        least = (self.end - self.start) / _MOST_COLUMNS
        return next((size for size in _COLUMN_SECONDS if size >= least), _COLUMN_SECONDS[-1])

    @property
    def count(self) -> int:
        return math.ceil((self.end - self.start) / self.column)

    def pieces(self, bouts: Iterable[Bout]) -> Iterator[tuple[int, Bout]]:
        """Each bout cut at the columns' edges, with its column."""
        size = self.column
        for bout in bouts:
            for at in range((bout.start - self.start) // size, self.count):
                left = self.start + at * size
                if left >= bout.end:
                    break
                yield at, bout.between(left, left + size)

    def labels(self) -> str:
        ticks = range(self.start, self.end + 1, self.tick)
        spans = (
            f'<span style="left:{self.percent(at)}">{self._tick_text(at)}</span>' for at in ticks
        )
        return f'<div class="axis" aria-hidden="true">{"".join(spans)}</div>'

    def percent(self, seconds: int) -> str:
        return f"{100 * (seconds - self.start) / (self.end - self.start):.2f}%"

    def _tick_text(self, seconds: int) -> str:
        if self.day.midnight:
            return wording.clock(self.day, seconds)
        unit, name = (3600, "h") if self.tick >= 3600 else (60, "min")
        unit, name = (unit, name) if self.tick >= 60 else (1, "s")
        return f"{(self.day.elapsed + seconds) // unit} {name}"


def ribbon(axis: Axis, colours: Mapping[str, str]) -> str:
    """The label that fills most of each column."""
    columns: list[list[tuple[str, int]]] = [[] for _ in range(axis.count)]
    for at, piece in axis.pieces(axis.day.bouts):
        columns[at].append((piece.label, piece.seconds))
    spans, at = [], 0
    for label, same in groupby(next(iter(totals(column)), "") for column in columns):
        first, at = at, at + len(list(same))
        start, end = (min(axis.start + n * axis.column, axis.end) for n in (first, at))
        if label:
            times = f"{wording.clock(axis.day, start)} to {wording.clock(axis.day, end)}"
            tip = escape(f"{times}: mostly {wording.label_name(label)}")
            place = f"left:{axis.percent(start)};width:{axis.percent(axis.start + end - start)}"
            spans.append(f'<i class="{colours[label]}" style="{place}" title="{tip}"></i>')
    return f'<div class="ribbon">{"".join(spans)}</div>'


def time_lane(axis: Axis, bouts: Iterable[Bout], colour: str) -> str:
    """A column is as high as the share of it that the bouts fill."""
    heights = [0.0] * axis.count
    for at, piece in axis.pieces(bouts):
        heights[at] += piece.seconds / axis.column
    return _lane(axis, heights, colour)


def step_lane(axis: Axis) -> str:
    steps = [0] * axis.count
    for at, piece in axis.pieces(bout for bout in axis.day.bouts if bout.steps):
        steps[at] += piece.steps
    most = max(1, *steps)
    return _lane(axis, [count / most for count in steps], "ink")


def mark_lane(axis: Axis, times: Iterable[int], colour: str) -> str:
    marked = {min((time - axis.start) // axis.column, axis.count - 1) for time in times}
    return _lane(axis, [at in marked for at in range(axis.count)], colour)


def colours_of(days: Sequence[Day]) -> dict[str, str]:
    """A style's class for each label. The built-in labels always have the same."""
    fixed = {
        "walking": "c0", "running": "c1", "stairs_up": "c2", "stairs_down": "c3", "cycling": "c4",
        "rowing": "c5", "jumping": "c6", "still": "calm", "other": "busy", "unknown": "odd",
        NOT_WORN: "off",
    }  # fmt: skip
    labels = [label for day in days for label in (*day.seconds, *day.event_counts)]
    taken = {fixed.get(label) for label in labels}
    hues = [f"c{number}{shade}" for shade in ("", " shaded") for number in range(7)]
    free = [hue for hue in hues if hue not in taken]
    own = sorted(set(labels) - set(fixed))
    return fixed | {label: free[at % len(free)] for at, label in enumerate(own)}


def _lane(axis: Axis, shares: Sequence[float], colour: str) -> str:
    heights = [share and max(_LEAST_HEIGHT, round(_HEIGHT * share)) for share in shares]
    outline = "".join(
        f"V{_HEIGHT - height:g}h{len(list(same))}" for height, same in groupby(heights)
    )
    width = (axis.end - axis.start) / axis.column
    ticks = range(axis.start, axis.end + 1, axis.tick)
    grid = "".join(f"M{(at - axis.start) / axis.column:g} -4v{_HEIGHT + 4}" for at in ticks)
    return (
        f'<svg viewBox="0 -4 {width:g} {_HEIGHT + 4}" preserveAspectRatio="none" '
        f'aria-hidden="true"><path class="grid" d="{grid}M0 {_HEIGHT}H{width:g}"/>'
        f'<path class="{colour}" d="M0 {_HEIGHT}{outline}V{_HEIGHT}z"/></svg>'
    )
