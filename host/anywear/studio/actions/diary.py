"""Step 6: collect the board's diary into the data folder, and show its days."""

import json
from collections.abc import Callable, Sequence
from typing import Any

from anywear import board, diary
from anywear.studio.studio import Studio

# What the days can be fetched as, by a file name's ending.
FORMS: dict[str, Callable[[Sequence[diary.Day]], str]] = {
    "html": diary.report_page,
    "csv": diary.as_csv,
    "json": lambda days: json.dumps(diary.as_data(days), ensure_ascii=False),
}


def collect(studio: Studio, erase: bool = False) -> dict[str, Any]:
    port, store = studio.boards.port, studio.folder.diary_store()
    return studio.on_board.start(
        "collect", lambda _: len(board.collect_diary(store, port, erase=erase))
    )


def days(studio: Studio, start: str = "") -> dict[str, Any]:
    """`start` gives a part its date, as `anywear diary --start` does."""
    starts = [diary.Start.parse(start)] if start else []
    found = diary.stored_days(studio.folder.diary_store(), starts)
    undated = {day.parts[0] for day in found if not day.midnight}
    return {"count": len(found), "undated_parts": sorted(undated)}


def written_as(studio: Studio, form: str, day_count: int) -> str:
    return FORMS[form](diary.latest(diary.stored_days(studio.folder.diary_store()), day_count))


ACTIONS = (collect, days)
