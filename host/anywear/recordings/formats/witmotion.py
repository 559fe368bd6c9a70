"""WitMotion's packets, as a memory card, a Bluetooth link or a serial port gives them.

Each starts with 0x55 and its kind. Values are little-endian int16, of ±16 g and ±2000 °/s.
"""

import re
from collections.abc import Iterator

import numpy as np
import polars as pl

from anywear.recordings.formats.source import Source, motion_frame
from anywear.recordings.tables.table import WALL_CLOCK, Table, table_of_frames

_PER_G, _PER_DPS = 2048, 16.384
_DATED, _BARE, _SERIAL = 28, 20, 11  # bytes: all sensors with a date, without, and one in each
_TIME, _ACCEL, _GYRO, _MAG = 0x50, 0x51, 0x52, 0x54  # kinds of serial packet
# Without a checksum, a packet is whole if another follows it, or the padding of its file.
_PACKETS = {
    _DATED: re.compile(rb"\x55\x61.{26}(?=\x55[\x61\x71]|\0{16}|\xff{16}|\Z)", re.DOTALL),
    _BARE: re.compile(rb"\x55\x61.{18}(?=\x55[\x61\x71]|\0{16}|\xff{16}|\Z)", re.DOTALL),
    _SERIAL: re.compile(rb"\x55[\x50-\x5f].{9}(?=\x55[\x50-\x5f]|\Z)", re.DOTALL),
}


def read(source: Source) -> Table | None:
    """None if the file does not start with such packets."""
    start = source.start[:4096]
    for size, pattern in _PACKETS.items():
        if size * len(pattern.findall(start)) > max(0.6 * len(start), 2 * size):
            break
    else:
        return None
    packets = _packets(source, size)
    if size == _SERIAL:
        frames = _serial(packets, {packet[1] for packet in pattern.findall(start)})
    else:
        frames = (
            motion_frame(
                _seconds(rows[:, 20:]) if size == _DATED else None,
                _triple(rows[:, 2:]) / _PER_G,
                _triple(rows[:, 8:]) / _PER_DPS,
            )
            for rows in packets
        )
    return table_of_frames(frames, clock_zero=WALL_CLOCK)


def _packets(source: Source, size: int) -> Iterator[np.ndarray]:
    """The whole packets of each block, a row of bytes for each."""
    rest, lost = b"", 0
    for block in source.blocks:
        data = rest + block
        whole = _PACKETS[size].findall(data)
        end = data.rfind(whole[-1]) + size if whole else 0
        end = max(end, len(data) - size)
        rest, lost = data[end:], lost + end - size * len(whole)
        yield np.frombuffer(b"".join(whole), np.uint8).reshape(-1, size)
    if lost := lost + len(rest.strip(b"\0\xff")):
        source.notes.append(f"{lost:,} bytes that are no whole packet of samples left out")


def _serial(packets: Iterator[np.ndarray], kinds: set[int]) -> Iterator[pl.DataFrame]:
    """A sample is the acceleration, the time before it, and the other sensors after it."""
    for rows in packets:
        rows = rows[rows[:, :-1].sum(axis=1, dtype=np.uint8) == rows[:, -1]]
        is_accel = rows[:, 1] == _ACCEL
        sample = np.cumsum(is_accel) + (rows[:, 1] == _TIME)
        found = {}
        for kind in kinds & {_TIME, _GYRO, _MAG}:
            own = rows[:, 1] == kind
            values = _seconds(rows[own, 2:]) if kind == _TIME else _triple(rows[own, 2:])
            padded = np.full((is_accel.sum() + 2, *values.shape[1:]), np.nan)
            padded[sample[own]] = values / (_PER_DPS if kind == _GYRO else 1)
            found[kind] = padded[1:-1]
        accel = _triple(rows[is_accel, 2:]) / _PER_G
        yield motion_frame(found.get(_TIME), accel, found.get(_GYRO), found.get(_MAG))


def _triple(rows: np.ndarray) -> np.ndarray:
    return rows[:, :6].copy().view("<i2")


def _seconds(rows: np.ndarray) -> np.ndarray:
    """From year, month, day, hour, minute, second and two bytes of milliseconds."""
    year, month, day, hour, minute, second, low, high = rows[:, :8].T.astype(np.int64)
    days = ((year + 30) * 12 + month - 1).astype("M8[M]").astype("M8[D]").astype(np.int64) + day - 1
    return days * 86_400 + hour * 3600 + minute * 60 + second + (low + 256 * high) / 1000
