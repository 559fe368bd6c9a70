"""Progress and warnings, on stderr so that stdout holds results alone."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from rich.console import Console
from rich.progress import track

T = TypeVar("T")

_PLAIN_REPORT_SECONDS = 10


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def warn(message: str) -> None:
    note(f"Warning: {message}")


def progress(items: Iterable[T], description: str, total: int) -> Iterator[T]:
    """Yield `items` behind a bar, or behind an occasional line where stderr is no terminal."""
    if sys.stderr.isatty():
        yield from track(items, description, total, console=Console(stderr=True), transient=True)
        return
    last_report = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        if time.monotonic() - last_report > _PLAIN_REPORT_SECONDS:
            note(f"{description}: {done} of {total}")
            last_report = time.monotonic()
