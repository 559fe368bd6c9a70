"""The diary's web page, for the commands that take `--report`."""

from collections.abc import Sequence
from pathlib import Path

from anywear.diary import Day, report_page
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.files import check_writable, write_atomically


def check_report(path: Path | None) -> None:
    """In `--report day.csv`, the page's name has been forgotten."""
    if path:
        check_writable(path)
        if path.is_file() and path.stat().st_size and path.suffix.lower() not in (".html", ".htm"):
            raise AnywearError(f"--report would write over {path}. Name a page, such as day.html.")


def write_report(path: Path | None, days: Sequence[Day]) -> None:
    if path:
        write_atomically(path, report_page(days))
        feedback.note(f"The report is {path}: open it in a browser.")
