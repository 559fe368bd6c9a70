"""A live count on stderr, for work whose pace the board sets."""

import sys
import time
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from anywear import console

_PLAIN_REPORT_SECONDS = 5


class Meter:
    """A bar on a terminal, and an occasional line elsewhere."""

    def __init__(self, description: str, total: float | None) -> None:
        self._description = description
        self._reported_at = time.monotonic()
        self._bar = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(20),
            TextColumn("{task.fields[detail]}", markup=False),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        self._task = self._bar.add_task(description, total=total, detail="")
        self._live = sys.stderr.isatty()

    def __enter__(self) -> Self:
        if self._live:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._bar.stop()

    def show(self, done: float, detail: str) -> None:
        self._bar.update(self._task, completed=done, detail=detail)
        if not self._live and time.monotonic() - self._reported_at > _PLAIN_REPORT_SECONDS:
            console.note(f"{self._description}: {detail}")
            self._reported_at = time.monotonic()

    def update(self, done_bytes: int, total_bytes: int) -> None:
        self.show(done_bytes, f"{done_bytes // 1024} of {total_bytes // 1024} KB")
