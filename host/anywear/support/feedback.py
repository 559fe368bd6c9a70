"""Notes, warnings and progress. The library reports them here, and a front end shows them.

With no front end listening, they go to the logger "anywear", and so warnings reach stderr.
"""

import copy
import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Self, TypeVar

from anywear.support.text import printable

T = TypeVar("T")

_LOG = logging.getLogger("anywear")


class Audience:
    """What a front end overrides. Raising from `advance` cancels the work."""

    def note(self, message: str) -> None:
        _LOG.info(message)

    def warn(self, message: str) -> None:
        _LOG.warning("Warning: %s", message)

    def advance(self, meter: "Meter", done: float, detail: str) -> None:
        """`done` is out of `meter.total`, and `detail` says so in words."""

    def finish(self, meter: "Meter") -> None:
        """The metered work has ended, well or not."""


_audiences = [Audience()]


@contextmanager
def shown_to(audience: Audience) -> Iterator[None]:
    _audiences.append(audience)
    try:
        yield
    finally:
        _audiences.remove(audience)


@contextmanager
def warning_through(receiver: Callable[[str], None]) -> Iterator[None]:
    """As before, but that warnings go to a caller's own function."""
    audience = copy.copy(_audiences[-1])
    if receiver is not warn:
        audience.warn = receiver  # type: ignore[method-assign, assignment]
    with shown_to(audience):
        yield


def note(message: str) -> None:
    _audiences[-1].note(printable(message, keep="\n"))


def warn(message: str) -> None:
    _audiences[-1].warn(printable(message, keep="\n"))


class Meter:
    """One piece of long work, as a context."""

    def __init__(self, description: str, total: float | None) -> None:
        self.description, self.total = printable(description), total

    def __enter__(self) -> Self:
        self.show(0, "")
        return self

    def __exit__(self, *_: object) -> None:
        _audiences[-1].finish(self)

    def show(self, done: float, detail: str) -> None:
        _audiences[-1].advance(self, done, detail)

    def update(self, done_bytes: int, total_bytes: int) -> None:
        self.show(done_bytes, f"{done_bytes // 1024} of {total_bytes // 1024} KB")


def progress(items: Iterable[T], description: str, total: int) -> Iterator[T]:
    with Meter(description, total) as meter:
        for done, item in enumerate(items, 1):
            yield item
            meter.show(done, f"{done} of {total}")
