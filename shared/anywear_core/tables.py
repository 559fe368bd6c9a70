"""The board's file format: named tables of bytes or 32-bit ints, under one checksum.

Tables are read straight into their final buffers, so loading needs no more memory than they do.

    "AWT1", count:u16, then per table: name_length:u8, name, kind:"B"|"i", bytes:u32, data;
    last, the CRC-16 of all that. Little-endian.
"""

import struct
from array import array

from anywear_core.checksum import CRC_START, crc16

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO

    Tables = dict[str, Any]

_MAGIC = b"AWT1"
_CHUNK_BYTES = 256


class DamagedFile(Exception):
    pass


def ints(count: int) -> "array[int]":
    """A zeroed array. Built from a range, since a list or bytes would double the peak memory."""
    values = array("i", range(count))
    for index in range(count):
        values[index] = 0
    return values


def text(table: bytes) -> str:
    return str(table, "utf-8")


def pack(tables: "Tables") -> bytes:
    """Each table is bytes, a bytearray or an `array("i")`."""
    parts = [_MAGIC, struct.pack("<H", len(tables))]
    for name in sorted(tables):
        table = tables[name]
        kind = b"i" if isinstance(table, array) else b"B"
        data = bytes(table)
        parts += [bytes([len(name)]), name.encode(), kind, struct.pack("<I", len(data)), data]
    body = b"".join(parts)
    return body + struct.pack("<H", crc16(body, len(body), CRC_START))


def load(file: "BinaryIO") -> "Tables":
    """Read a binary file. The checksum comes first, so that no damaged length is ever trusted."""
    _verify(file)
    file.seek(len(_MAGIC))
    tables = {}
    for _ in range(struct.unpack("<H", file.read(2))[0]):
        name = text(file.read(file.read(1)[0]))
        kind = file.read(1)
        size = struct.unpack("<I", file.read(4))[0]
        table = array("i", range(size // 4)) if kind == b"i" else bytearray(size)
        file.readinto(table)  # type: ignore[attr-defined]
        tables[name] = table
    return tables


def _verify(file: "BinaryIO") -> None:
    remaining = file.seek(0, 2) - 2
    file.seek(0)
    if file.read(len(_MAGIC)) != _MAGIC:
        raise DamagedFile("not a table file of this version")
    file.seek(0)
    crc = CRC_START
    while remaining > 0:
        chunk = file.read(min(remaining, _CHUNK_BYTES))
        crc = crc16(chunk, len(chunk), crc)
        remaining -= _CHUNK_BYTES
    if file.read(2) != struct.pack("<H", crc):
        raise DamagedFile("wrong checksum")
