"""How the readers word what they cannot read."""

from collections.abc import Iterator
from contextlib import contextmanager

from anywear.errors import AnywearError


class NoMotion(AnywearError):
    """A file that is no recording at all. In a folder it is passed over."""


@contextmanager
def reading(source: str) -> Iterator[None]:
    """Put the file's name before any message from within."""
    try:
        yield
    except AnywearError as error:
        raise type(error)(f"{printable(source)}: {error}") from None


def printable(text: str) -> str:
    """A file's text, safe to show in a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(text: str, limit: int = 60) -> str:
    return f'"{printable(text[:limit])}{"…" if len(text) > limit else ""}"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
