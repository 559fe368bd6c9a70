"""Turns bytes in any encoding, with any line ends, into UTF-8 with line feeds."""

import codecs
from collections.abc import Iterator
from itertools import chain

from anywear.recordings import limits
from anywear.recordings.containers.code_pages import code_pages, foreign_words
from anywear.recordings.problems import NoMotion
from anywear.support.errors import AnywearError
from anywear.support.text import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "a workbook or an archive under another suffix",
    (b"MATLAB", b"\x89HDF", b"SQLite"): "a binary data file",
}
_CONTROLS = bytes(set(range(1, 32)) - set(b"\t\n\r\x0c\x1a\x1b\x1f"))
_SAMPLE_BYTES = 4096


def decoded(
    blocks: Iterator[bytes], encoding: str | None, notes: list[str], doubts: list[str]
) -> Iterator[bytes]:
    """The blocks as UTF-8, though a character may straddle two.

    A code page that is only a guess adds a refusal to `doubts`, for text that turns out to matter.
    """
    first = next(blocks, b"")
    encoding = _marked_encoding(first) or encoding or _wide_encoding(first)
    if encoding is None:
        _refuse_binary(first)
    decoder = _decoder(encoding or "utf-8", "replace" if encoding else "strict")
    for block in chain([first], blocks):
        if encoding is None and block.isascii() and not decoder.getstate()[0]:
            yield block
            continue
        try:
            text = decoder.decode(block)
        except UnicodeError:
            encoding = _code_page(block, notes, doubts)
            decoder = _decoder(encoding or "utf-8", "replace")
            text = decoder.decode(block)
            decoder.errors = "replace" if encoding else "strict"
        yield text.replace("\ufeff", "").encode(errors="replace")


def whole_lines(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Blocks that end in a line feed, but for the last if the file does not."""
    rest = b""
    for block in blocks:
        block = rest + block
        held = b"\r" if block.endswith(b"\r") else b""  # its line feed may be in the next block
        if b"\r" in block:
            block = block.removesuffix(held).replace(b"\r\r\n", b"\n")
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        _check_lines(block)
        end = block.rfind(b"\n") + 1
        rest = block[end:] + held
        if end:
            yield block[:end].replace(b"\0", b"")
    # Loggers pad a file with zeros, and DOS ends it with Ctrl-Z.
    if rest := rest.replace(b"\r", b"\n").replace(b"\0", b"").rstrip(b"\x1a"):
        yield rest


def _check_lines(block: bytes) -> None:
    start = 0
    while len(block) - start > limits.MAX_LINE_BYTES:
        start = block.rfind(b"\n", start, start + limits.MAX_LINE_BYTES + 1) + 1
        if not start:
            raise AnywearError(
                f"a line is too long: the limit is {limits.MAX_LINE_BYTES // limits.MEGABYTE} MB. "
                "A recording has one sample on each line."
            )


def _decoder(encoding: str, errors: str) -> codecs.IncrementalDecoder:
    try:
        b"    ".decode(encoding, "ignore")  # refuses codecs such as zlib, which yield no text
        return codecs.getincrementaldecoder(encoding)(errors)
    except (LookupError, UnicodeError) as error:
        raise AnywearError(f"--encoding {encoding} is unknown. Try cp1252 or utf-16.") from error


def _marked_encoding(start: bytes) -> str | None:
    marks = (*_MARKS, (codecs.BOM_UTF8, "utf-8"))
    return next((name for mark, name in marks if start.startswith(mark)), None)


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 without a mark: digits leave every second byte zero."""
    even, odd = start[0:_SAMPLE_BYTES:2], start[1:_SAMPLE_BYTES:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > 0.7 * len(high) and low.count(0) < 0.1 * len(low):
            return name
    return None


def _refuse_binary(start: bytes) -> None:
    sample = start[:_SAMPLE_BYTES]
    kind = next((kind for magic, kind in _BINARY.items() if sample.startswith(magic)), None)
    if kind or len(sample.translate(None, _CONTROLS)) < 0.95 * len(sample):
        raise NoMotion(f"it is {kind or 'a binary file'}, not text. Export or save it as CSV.")


def _code_page(block: bytes, notes: list[str], doubts: list[str]) -> str | None:
    """None if the block is UTF-8 but for some damage."""
    words = foreign_words(block)
    if sum("\ufffd" in word.decode(errors="replace") for word in words) <= 0.2 * len(words):
        return None
    pages = code_pages(words)
    best = next(iter(pages))
    if len(pages) == 1:
        notes.append(f"not UTF-8: read as {best} (--encoding sets another)")
    else:
        choices = ", ".join(
            f"--encoding {page} ({quoted(text, 24)})" for page, text in pages.items()
        )
        doubts.append(
            "it is not UTF-8, and its few words do not show the code page. Give the one that "
            f"reads rightly: {choices}; or name another."
        )
    return best
