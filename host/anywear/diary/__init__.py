"""The day: bouts of label and posture, from a board's collected blocks or from recordings."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from anywear.diary.dating import Start
from anywear.diary.days import Day, latest
from anywear.diary.export import as_csv, as_data
from anywear.diary.report import report_page
from anywear.diary.store import BoardFolder, boards_in, default_store
from anywear.diary.text import as_text
from anywear.support.names import on_demand

if TYPE_CHECKING:
    from anywear.diary.recorded import recorded_days

__all__ = [
    "Day", "Start", "as_csv", "as_data", "as_text", "default_store", "latest", "recorded_days",
    "report_page", "stored_days",
]  # fmt: skip

# On demand, so that collecting from a board does not wait for Numba.
__getattr__ = on_demand(__name__, ["recorded_days"], "recorded")


def stored_days(store: Path, starts: Sequence[Start] = ()) -> list[Day]:
    """Of the board that was last collected into the store; none if none was."""
    boards = boards_in(store)
    return BoardFolder(boards[0]).days(starts) if boards else []
