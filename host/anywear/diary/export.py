"""A diary as plain data, and as CSV. docs/diary.md describes both."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from anywear.diary.days import Day, laid_out, totals
from anywear.support.text import escape_formula

_COLUMNS = (
    "start", "end", "label", "posture", "worn_at", "steps", "repetitions", "kind", "day", "time",
)  # fmt: skip


def as_data(days: Sequence[Day]) -> dict[str, Any]:
    """What `anywear diary --json` prints."""
    placed = list(laid_out(days))
    bouts = [bout for day in days for bout in day.bouts]
    return {
        "seconds": totals((bout.label, bout.seconds) for bout in bouts),
        "postures": totals((bout.posture, bout.seconds) for bout in bouts),
        "steps": sum(day.steps for day in days),
        "repetitions": sum(day.repetitions for day in days),
        "days": [_summary(day, zero) for day, zero in placed],
        "bouts": [
            _when(day, zero, bout.start, bout.end)
            | {"label": bout.label, "posture": bout.posture, "worn_at": bout.worn_at}
            | {"steps": bout.steps, "repetitions": sum(bout.sets), "sets": list(bout.sets)}
            | {"day": index}
            for index, (day, zero) in enumerate(placed)
            for bout in day.bouts
        ],
        "events": [
            _when(day, zero, event.time, event.time) | {"label": event.label, "day": index}
            for index, (day, zero) in enumerate(placed)
            for event in day.events
        ],
    }


def as_csv(days: Sequence[Day]) -> str:
    """A row for each bout and event."""
    data, text = as_data(days), io.StringIO()
    rows = [row | {"kind": kind} for kind in ("bout", "event") for row in data[f"{kind}s"]]
    table = csv.DictWriter(text, _COLUMNS, extrasaction="ignore", lineterminator="\n")
    table.writeheader()
    for row in sorted(rows, key=lambda row: row["start"]):
        day = data["days"][row["day"]]
        texts = {"label": row["label"], "worn_at": row.get("worn_at", "")}
        texts["day"] = day["date"] or day["title"]
        table.writerow(row | {column: escape_formula(cell) for column, cell in texts.items()})
    return text.getvalue()


def _summary(day: Day, zero: int) -> dict[str, Any]:
    span, sit = day.span, day.longest_sit
    return {
        "title": day.title,
        "date": day.midnight and day.midnight.date().isoformat(),
        "parts": day.parts,
        **_when(day, zero, span.start, span.end),
        "seconds": day.seconds,
        "postures": day.postures,
        "steps": day.steps,
        "repetitions": day.repetitions,
        "events": day.event_counts,
        "longest_sit": sit and _when(day, zero, sit.start, sit.end) | {"seconds": sit.seconds},
    }


def _when(day: Day, zero: int, start: int, end: int) -> dict[str, Any]:
    moment = day.moment(start)
    return {"start": zero + start, "end": zero + end, "time": moment and moment.isoformat()}
