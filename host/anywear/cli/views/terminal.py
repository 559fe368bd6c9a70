"""The two streams: results on stdout, feedback on stderr, and no user's control code on either."""

import io
import sys
import time
from typing import Any

from anywear.support.feedback import Audience, Meter
from anywear.support.text import printable

_PLAIN_REPORT_SECONDS = 5


class _SafeStream(io.TextIOWrapper):
    def write(self, text: str) -> int:
        super().write(printable(text, keep="\n\t"))
        return len(text)


def guard_streams() -> None:
    """From here on, whatever is printed stays text. Live views draw on `sys.__stdout__`."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        stream.reconfigure(encoding="utf-8", errors="replace")
        safe = _SafeStream(stream.buffer, "utf-8", "replace", line_buffering=stream.line_buffering)
        setattr(sys, name, safe)


class Terminal(Audience):
    """Progress is a bar on a terminal, and an occasional line elsewhere."""

    def __init__(self) -> None:
        self._bars: Any = None
        self._tasks: dict[Meter, Any] = {}
        self._reported_at: dict[Meter, float] = {}

    def note(self, message: str) -> None:
        print(message, file=sys.stderr, flush=True)

    def warn(self, message: str) -> None:
        self.note(f"Warning: {message}")

    def advance(self, meter: Meter, done: float, detail: str) -> None:
        now = time.monotonic()
        if sys.stderr.isatty():
            self._draw(meter, done, detail)
        elif now - self._reported_at.setdefault(meter, now) > _PLAIN_REPORT_SECONDS:
            self.note(f"{meter.description}: {detail}")
            self._reported_at[meter] = now

    def finish(self, meter: Meter) -> None:
        if meter in self._tasks:
            self._bars.remove_task(self._tasks.pop(meter))
            if not self._tasks:
                self._bars.stop()

    def _draw(self, meter: Meter, done: float, detail: str) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn

        if not self._tasks:
            self._bars = Progress(
                TextColumn("{task.description}", markup=False),
                BarColumn(20),
                TextColumn("{task.fields[detail]}", markup=False),
                console=Console(file=sys.__stderr__),
                transient=True,
                redirect_stdout=False,
            )
            self._bars.start()
        if meter not in self._tasks:
            self._tasks[meter] = self._bars.add_task(
                meter.description, total=meter.total, detail=""
            )
        self._bars.update(self._tasks[meter], completed=done, detail=detail)
