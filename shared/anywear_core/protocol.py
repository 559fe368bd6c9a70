"""The serial protocol: `AW1 SEQUENCE KIND FIELDS *CRC`, one message a line, in UTF-8."""

from anywear_core.checksum import CRC_START, crc16
from anywear_core.native import const

PREFIX = "AW1"  # the digit is the protocol's version
SEQUENCE_MASK = 0xFFFF

_SPACE = const(0x20)
_PERCENT = const(0x25)
_DELETE = const(0x7F)


def encode(sequence: int, kind: str, fields: bytes) -> bytes:
    """Bytes, since MicroPython seeks each new string among all its names: 10,000 instructions."""
    body = b"%s %d %s %s" % (PREFIX.encode(), sequence, kind.encode(), fields)
    return body + b" *%04X\n" % crc16(body, len(body), CRC_START)


def escape(text: str) -> str:
    """Percent-encode what could end a line or command a terminal."""
    escaped = bytearray()
    for byte in text.encode():  # by characters, MicroPython would keep each one's string for ever
        is_special = byte < _SPACE or byte in (_PERCENT, _DELETE)
        escaped.extend(("%%%02X" % byte).encode() if is_special else bytes([byte]))
    return str(escaped, "utf-8")
