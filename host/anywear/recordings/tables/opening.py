"""Opens a file as a table, whatever its packing, encoding and syntax."""

from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path

from anywear.recordings import limits
from anywear.recordings.containers.packing import blocks, joined
from anywear.recordings.containers.text import decoded, whole_lines
from anywear.recordings.formats import binary_table
from anywear.recordings.formats.source import Source
from anywear.recordings.problems import NoMotion
from anywear.recordings.tables import structured
from anywear.recordings.tables.delimited import read_delimited
from anywear.recordings.tables.sniffing import SPACES, split
from anywear.recordings.tables.table import Table
from anywear.support.errors import AnywearError

_SMALL_BYTES = 16 * limits.MEGABYTE


def open_table(
    path: Path, encoding: str | None, notes: list[str], advance: Callable[[float], None]
) -> Table:
    content = blocks(path, advance)
    start = next(content, b"")
    source = Source(path, start, chain([start], content), notes, advance)
    if table := binary_table(source):
        return table
    doubts: list[str] = []
    table = _text_table(decoded(source.blocks, encoding, notes, doubts), notes)
    table.doubts = doubts
    return table


def _text_table(text: Iterator[bytes], notes: list[str]) -> Table:
    start = next(text, b"")
    text = chain([start], text)
    if structured.looks_like_json(start):
        return structured.read_json(_gathered(text), notes)
    lines = whole_lines(text)
    first = next(lines, b"")
    if structured.holds_pairs(first):
        return structured.read_pairs(_gathered(chain([first], lines)))
    if table := read_delimited(first, lines, notes):
        return table
    raise NoMotion(
        ("it holds no samples" if first.strip() else "it is empty")
        + ". A recording has rows of numbers under a header such as time,ax,ay,az."
    )


def small_text(path: Path, encoding: str | None = None) -> str:
    """A side file's content."""
    doubts: list[str] = []
    text = _gathered(whole_lines(decoded(blocks(path), encoding, [], doubts)), _SMALL_BYTES)
    if doubts:
        raise AnywearError(doubts[0])
    return text


def _gathered(text: Iterator[bytes], limit: int = limits.MAX_UNTABLED_BYTES) -> str:
    return joined(text, limit).decode(errors="replace")


def small_table(path: Path, encoding: str | None = None) -> list[list[str]]:
    """The rows of a side file, without blank lines and comments."""
    text = small_text(path, encoding)
    lines = [line for line in text.split("\n") if not line.startswith(("#", "//", "sep="))]
    lines = [line for line in lines if line.strip(" \t,;")]
    last = lines[-3:]
    separator = next((s for s in "\t;,|" if all(s in line for line in last[1:] or last)), SPACES)
    return [split(line, separator) for line in lines]
