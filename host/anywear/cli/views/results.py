"""The ways in which `anywear stream` shows and keeps results."""

import csv
import json
import sys
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import datetime
from pathlib import Path

from rich.console import Console, Group
from rich.live import Live
from rich.table import Table
from rich.text import Text

from anywear.board.stream.streaming import Result, Wearing
from anywear.support.errors import AnywearError
from anywear.support.text import escape_formula, printable

Output = Callable[[Result], None]

_LOG_COLUMNS = ("received", "start", "end", "label", "confidence", "event")
_TIMELINE_WINDOWS = 60
_RECENT_EVENTS = 5
_MOST_ROWS = 12
_COLOURS = ("cyan", "yellow", "magenta", "green", "blue", "red")
_MARKS = "█▓▒░"  # with the colours, they tell labels apart even on a plain terminal


def _fields(result: Result) -> dict[str, object]:
    fields = {
        "start": result.start,
        "end": result.end,
        "label": result.label,
        "confidence": result.confidence,
        "event": result.is_event,
    }
    fields |= asdict(result.wearing) if result.wearing else {}
    return fields | ({"boards": result.boards} if result.boards else {})


def print_json(result: Result) -> None:
    print(json.dumps(_fields(result)), flush=True)


def print_plain(result: Result) -> None:
    label = printable(result.label) + (" (event)" if result.is_event else "")
    print(f"{result.start:8.2f} {result.end:8.2f} {result.confidence:5.0%}  {label}", flush=True)


@contextmanager
def logging_to(path: Path) -> Iterator[Output]:
    """Adds to the file, a whole line at a time, with the host's clock beside the board's."""
    is_csv = path.suffix.lower() == ".csv"
    path.parent.mkdir(parents=True, exist_ok=True)
    beginning = (",".join(_LOG_COLUMNS) if is_csv else f'{{"{_LOG_COLUMNS[0]}"').encode()
    is_new = not path.is_file() or not path.stat().st_size
    if not is_new:
        with path.open("rb") as earlier:
            if earlier.read(len(beginning)) != beginning:
                raise AnywearError(f"{path} exists, and is no log of ours. Choose another name.")
    with path.open("a", encoding="utf-8", newline="", buffering=1) as file:
        table = csv.DictWriter(file, _LOG_COLUMNS, extrasaction="ignore", lineterminator="\n")
        if is_csv and is_new:
            table.writeheader()

        def log(result: Result) -> None:
            now = datetime.now().astimezone().isoformat(timespec="milliseconds")
            row = {"received": now, **_fields(result)}
            if is_csv:
                table.writerow(row | {"label": escape_formula(result.label)})
            else:
                file.write(json.dumps(row) + "\n")

        yield log


class Summary:
    """The latest label, a timeline, the time spent on each activity, and the last events."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self._windows: deque[Result] = deque(maxlen=_TIMELINE_WINDOWS)
        self._events: deque[Result] = deque(maxlen=_RECENT_EVENTS)
        self._event_counts: Counter[str] = Counter()

    def add(self, result: Result) -> None:
        if result.is_event:
            self._events.append(result)
            self._event_counts[result.label] += 1
            return
        # Windows overlap, so each adds only the time that the one before did not cover.
        covered = self._windows[-1].end if self._windows else result.start
        since = covered if result.start < covered <= result.end else result.start
        self.seconds[result.label] = self.seconds.get(result.label, 0) + result.end - since
        self._windows.append(result)

    def render(self) -> Group:
        parts: list[Text | Table] = []
        if self._windows:
            latest = self._windows[-1]
            headline = f"  {latest.confidence:.0%} sure, at {_clock(latest.end)}"
            timeline = Text.assemble(*(self._mark(window.label) for window in self._windows))
            wearing = latest.wearing
            count = f" × {wearing.in_set}" if wearing and wearing.in_set else ""
            posture = f", {wearing.posture}" if wearing and wearing.posture else ""
            name = printable(latest.label) + count + posture
            parts.append(Text.assemble((name, "bold"), headline))
            parts += [Text(_in_words(wearing))] if wearing else []
            parts += [timeline, self._totals()]
        for event in self._events:
            label, times = printable(event.label), self._event_counts[event.label]
            parts.append(Text(f"{_clock(event.end)}  {label}  {event.confidence:.0%}  ×{times}"))
        return Group(*parts or [Text("Waiting for the first result. Ctrl-C stops.")])

    def _totals(self) -> Table:
        table, whole = Table.grid(padding=(0, 2)), sum(self.seconds.values()) or 1
        for justify in ("left", "left", "right", "right"):
            table.add_column(justify=justify)
        for label, seconds in sorted(self.seconds.items(), key=lambda row: -row[1])[:_MOST_ROWS]:
            share = f"{seconds / whole:.0%}"
            table.add_row(self._mark(label), Text(printable(label)), _clock(seconds), share)
        return table

    def _mark(self, label: str) -> Text:
        index = list(self.seconds).index(label)
        mark = _MARKS[(index + index // 12) % len(_MARKS)]
        return Text(mark, _COLOURS[index % len(_COLOURS)])


@contextmanager
def live_view() -> Iterator[Output]:
    summary = Summary()
    with Live(summary.render(), console=Console(file=sys.__stdout__), auto_refresh=False) as live:
        live.refresh()

        def show(result: Result) -> None:
            summary.add(result)
            live.update(summary.render(), refresh=True)

        yield show


def _in_words(wearing: Wearing) -> str:
    place = (
        f"worn on the {wearing.worn_at}" if wearing.worn_at else "walk, so that it learns its place"
    )
    repetitions = f", {wearing.repetitions:,} repetitions" if wearing.repetitions else ""
    return f"{wearing.steps:,} steps{repetitions}; {place}"


def _clock(seconds: float) -> str:
    whole = round(seconds)
    return f"{whole // 3600}:{whole // 60 % 60:02}:{whole % 60:02}"
