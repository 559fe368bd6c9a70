"""Turns the bytes of a serial port into checked messages. docs/protocol.md has the format."""

import binascii
import re
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import unquote

from anywear.support.errors import AnywearError
from anywear.support.text import printable
from anywear_core.checksum import CRC_START
from anywear_core.protocol import PREFIX, SEQUENCE_MASK

_LINE = re.compile(rb"((AW\d{1,3}) (\d{1,5}) ([a-z-]+) (.*)) \*([0-9A-F]{4})\r*")
_MOST_LINE_BYTES = 4096


@dataclass(frozen=True)
class Message:
    """From the board, or about the link if its kind starts with a colon."""

    kind: str
    fields: str = ""

    def values(self) -> dict[str, str]:
        return dict(pair.partition("=")[::2] for pair in printable(self.fields).split())

    def fault(self) -> tuple[str, str]:
        code, _, detail = printable(unquote(self.fields)).partition(" ")
        return code, detail


class Decoder:
    """Adds `:lost` with a count of lines, `:restarted`, and `:text` for all that is no message."""

    def __init__(self) -> None:
        self.unfinished = b""
        self._expected: int | None = None

    @property
    def has_heard(self) -> bool:
        return self._expected is not None

    def feed(self, data: bytes) -> Iterator[Message]:
        *lines, rest = (self.unfinished + data).split(b"\n")
        self.unfinished = rest[-_MOST_LINE_BYTES:]
        for line in lines:
            match = _checked(line[-_MOST_LINE_BYTES:])
            if match:
                yield from self._in_sequence(match)
            elif text := line.decode(errors="replace").strip():
                yield Message(":text", printable(text))

    def _in_sequence(self, match: re.Match[bytes]) -> Iterator[Message]:
        if match[2] != PREFIX.encode():
            raise AnywearError(
                f"The board speaks protocol {match[2].decode()}, and this anywear {PREFIX}. "
                "Upgrade anywear, or run `anywear flash`."
            )
        sequence, kind = int(match[3]), match[4].decode()
        if self._expected is not None:
            missed = (sequence - self._expected) & SEQUENCE_MASK
            if kind == "hello" or missed > SEQUENCE_MASK // 2:
                yield Message(":restarted")
            elif missed:
                yield Message(":lost", str(missed))
        self._expected = sequence + 1
        yield Message(kind, match[5].decode(errors="replace"))


def _checked(line: bytes) -> re.Match[bytes] | None:
    """The message may follow boot text, or the remains of a line that lost its end."""
    for start in re.finditer(rb"AW\d", line):
        match = _LINE.fullmatch(line, start.start())
        if match and binascii.crc_hqx(match[1], CRC_START) == int(match[6], 16):
            return match
    return None
