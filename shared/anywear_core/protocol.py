"""The serial protocol: `AW1 SEQUENCE KIND FIELDS *CRC`, one message a line, in UTF-8."""

from anywear_core.checksum import CRC_START, crc16

PREFIX = "AW1"  # the digit is the protocol's version
SEQUENCE_MASK = 0xFFFF


def encode(sequence: int, kind: str, fields: str) -> str:
    body = "%s %d %s %s" % (PREFIX, sequence, kind, fields)
    data = body.encode()
    return "%s *%04X\n" % (body, crc16(data, len(data), CRC_START))


def escape(text: str) -> str:
    """Percent-encode what could end a line or command a terminal."""
    escaped = bytearray()
    for byte in text.encode():  # by characters, MicroPython would keep each one's string for ever
        escaped.extend(
            ("%%%02X" % byte).encode() if byte < 32 or byte in (37, 127) else bytes([byte])
        )
    return str(escaped, "utf-8")
