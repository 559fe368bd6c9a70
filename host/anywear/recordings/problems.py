"""How the readers word what they cannot read."""

from collections.abc import Iterator
from contextlib import contextmanager

from anywear.support.errors import AnywearError
from anywear.support.text import printable


class NoMotion(AnywearError):
    """A file that is no recording at all. In a folder it is passed over."""


class NoSignal(AnywearError):
    """Rows of samples in which nothing was measured."""

    def __init__(self, message: str = "") -> None:
        super().__init__(
            message
            or "every value is zero, or as good as zero, so the sensor gave nothing. Check its "
            "wiring and that it is woken from sleep, and record again."
        )


@contextmanager
def reading(source: str) -> Iterator[None]:
    """Put the file's name before any message from within."""
    try:
        yield
    except AnywearError as error:
        raise type(error)(f"{printable(source)}: {error}") from None
