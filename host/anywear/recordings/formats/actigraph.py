"""ActiGraph's .gt3x, after the maker's GT3X-File-Format: a zip with a record for each second.

actfast passes over the 16-bit records of the newer devices, and so finds no samples in them.
"""

import re
import struct
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO

import numpy as np
import polars as pl

from anywear.recordings import limits
from anywear.recordings.formats.source import Source, decoding, motion_frame
from anywear.recordings.problems import NoMotion
from anywear.recordings.tables.table import WALL_CLOCK, Table, table_of_frames
from anywear.support.errors import AnywearError

_HEAD = struct.Struct("<xBIH")  # separator, kind, Unix time on the wall, bytes of payload
_SEPARATOR = 0x1E
_PACKED, _SHORTS = 0, 26  # kinds of record: 12 bits in the order y, x, z; 16 bits in x, y, z
_READ_BYTES = 9 << 18  # two packed samples take 9
_TICKS_AT_1970, _TICKS_PER_SECOND = 621_355_968 * 10**9, 10**7


def read(source: Source) -> Table:
    return table_of_frames(_frames(source), clock_zero=WALL_CLOCK)


def _frames(source: Source) -> Iterator[pl.DataFrame]:
    with decoding("ActiGraph file"), zipfile.ZipFile(source.seekable()) as archive:
        for member in archive.infolist():
            limits.check_size(member.file_size, limits.MAX_TEXT_BYTES)
            limits.check_unpacking(member.compress_size, member.file_size)
        with archive.open("info.txt") as file:
            text = file.read(limits.MAX_LINE_BYTES).decode(errors="replace")
        info = dict(re.findall(r"(?m)^\W*([\w ]+): *(\S*)", text))
        rate = int(info["Sample Rate"])
        if not 1 <= rate <= 1000:
            raise ValueError(f"a rate of {rate} Hz")
        is_6_g = info.get("Serial Number", "").startswith(("NEO", "CLE", "MRA"))
        per_g = float(info.get("Acceleration Scale", "0").replace(",", "."))
        per_g = per_g or (341 if is_6_g else 256)
        name = next((n for n in ("log.bin", "activity.bin") if n in archive.namelist()), None)
        if name is None:
            raise NoMotion("it holds no raw samples. Export them from ActiLife as a raw CSV.")
        with archive.open(name) as log:
            blocks = _blocks(log, archive.getinfo(name).file_size, source.advance)
            if name == "log.bin":
                parts = _logged(blocks, rate, source.notes)
            else:
                start = (int(info["Start Date"]) - _TICKS_AT_1970) / _TICKS_PER_SECOND
                parts = _unbroken(blocks, start, rate)
            for seconds, counts in parts:
                yield motion_frame(seconds, counts / per_g)


def _blocks(log: IO[bytes], size: int, advance: Callable[[float], None]) -> Iterator[bytes]:
    for block in iter(partial(log.read, _READ_BYTES), b""):
        advance(log.tell() / size)
        yield block


def _unbroken(
    blocks: Iterator[bytes], start: float, rate: int
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The first devices wrote nothing but packed samples."""
    done = 0
    for block in blocks:
        counts = _unpacked(np.frombuffer(block, np.uint8)[None], len(block) * 2 // 9)
        yield start + (done + np.arange(len(counts))) / rate, counts
        done += len(counts)


def _logged(
    blocks: Iterator[bytes], rate: int, notes: list[str]
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    sizes = {_PACKED: -(-9 * rate // 2), _SHORTS: 6 * rate}
    last = None
    for records in _records(blocks, notes):
        for kind, size in sizes.items():
            whole = [(at, data) for k, at, data in records if k == kind and len(data) == size]
            if not whole:
                continue
            stamps = np.array([at for at, _ in whole], float)
            if np.diff(stamps, prepend=last or stamps[0]).max() > 1:
                notes.append("the device slept or paused, and logged nothing: those times are gaps")
            last = stamps[-1]
            data = np.frombuffer(b"".join(data for _, data in whole), np.uint8).reshape(-1, size)
            counts = _unpacked(data, rate) if kind == _PACKED else data.view("<i2").reshape(-1, 3)
            yield (stamps[:, None] + np.arange(rate) / rate).ravel(), counts
    if last is None:
        raise AnywearError(
            "it holds no raw samples: the device slept throughout, or kept only counts."
        )


def _records(blocks: Iterator[bytes], notes: list[str]) -> Iterator[list[tuple[int, int, bytes]]]:
    """Each block's kinds, times and payloads. After damage, a checksum finds the next record."""
    rest, block = b"", next(blocks, b"")
    while block:
        data, block = rest + block, next(blocks, b"")
        sums = b"\0" + np.bitwise_xor.accumulate(np.frombuffer(data, np.uint8)).tobytes()
        records, at = [], 0
        while (at := data.find(_SEPARATOR, at)) >= 0 and at + _HEAD.size <= len(data):
            kind, stamp, size = _HEAD.unpack_from(data, at)
            end = at + _HEAD.size + size + 1
            if end > len(data) and block:
                break
            # One in 256 false records has the right checksum, but few have a record after them.
            is_whole = end <= len(data) and sums[at] ^ sums[end] == 0xFF
            if is_whole and data[end : end + 1] in (b"\x1e", b"\0", b""):
                records.append((kind, stamp, data[at + _HEAD.size : end - 1]))
                at = end
                continue
            if (note := "damaged records were left out, and are gaps") not in notes:
                notes.append(note)
            at += 1
        rest = data[at:] if at >= 0 else b""
        yield records


def _unpacked(data: np.ndarray, samples: int) -> np.ndarray:
    """From rows of bytes, each of which starts with that many samples."""
    nibbles = np.stack([data >> 4, data & 15], axis=-1).reshape(len(data), -1)[:, : 9 * samples]
    high, middle, low = np.moveaxis(nibbles.reshape(-1, 3, 3).astype(np.int16), -1, 0)
    return ((high << 12 | middle << 8 | low << 4) >> 4)[:, [1, 0, 2]]
