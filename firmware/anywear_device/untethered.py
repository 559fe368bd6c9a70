"""Records to the board's own flash. docs/recording.md has the file's layout."""

import os
import struct
from time import sleep_ms  # type: ignore[attr-defined]

from anywear_core import tables
from anywear_core.checksum import CRC_START, crc16
from anywear_device import paths
from anywear_device.link import Link
from anywear_device.recorder import Sink
from anywear_device.sampler import Sampler

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO

_BLOCK_SAMPLES = 100  # a cut in power loses at most these two seconds
_BLOCK_HEAD = "<IIIHB"  # run's start in ms, index of the first sample, mHz, samples, axes
_HEAD_BYTES = 15


class _FileSink(Sink):
    def __init__(self, file: "BinaryIO", room: int) -> None:
        super().__init__()
        self.full = False
        self.axes = 6
        self._file, self._room = file, room
        self._block = bytearray(_HEAD_BYTES + _BLOCK_SAMPLES * 18 + 2)
        self._held = self._held_axes = 0

    def restart(self, start_ms: int) -> None:
        self.flush()
        super().restart(start_ms)

    def push(self, samples: "Any", count: int) -> None:
        for at in range(0, count * 9, 9):
            if not self._held:
                self._held_axes = self.axes
            axes = self._held_axes
            position = _HEAD_BYTES + self._held * axes * 2
            struct.pack_into("<%dh" % axes, self._block, position, *samples[at : at + axes])
            self._held += 1
            self.index += 1
            if self._held == _BLOCK_SAMPLES:
                self.flush()

    def flush(self) -> None:
        held, self._held = self._held, 0
        if not held or self.full:
            return
        block, size = self._block, _HEAD_BYTES + held * self._held_axes * 2
        head = (self.start_ms, self.index - held, self.rate_mhz, held, self._held_axes)
        struct.pack_into(_BLOCK_HEAD, block, 0, *head)
        struct.pack_into("<H", block, size, crc16(block, size, CRC_START))
        self._room -= size + 2
        try:
            self._file.write(memoryview(block)[: size + 2])
            self._file.flush()
        except OSError:  # the sampler would take it for a bus error
            self._room = 0
        self.full = self._room < len(block)


def record_job(link: Link, i2c: "Any") -> None:
    """Make the recording that `anywear record --untethered` asked for.

    The job outlives its countdown, so that the board can be moved to a battery meanwhile.
    """
    with open(paths.JOB, "rb") as file:
        header = file.read()
        try:
            countdown_s, duration_s, room = tables.load(file)["limits"]
        except tables.DamagedFile:
            countdown_s = duration_s = room = 0
    for left in range(countdown_s, 0, -1):
        link.send("recording", "countdown %d" % left)
        sleep_ms(1000)
    os.remove(paths.JOB)
    if duration_s:
        try:
            outcome = _record(link, i2c, header, duration_s * 1000, room)
        except OSError:
            outcome = "full"
        link.send("recording", outcome)


def _record(link: Link, i2c: "Any", header: bytes, duration_ms: int, room: int) -> str:
    taken = [int(name[:-4]) for name in os.listdir(paths.RECORDINGS) if name[:-4].isdigit()]
    with open("%s/%d.awr" % (paths.RECORDINGS, max(taken + [0]) + 1), "wb") as file:
        file.write(b"AWR1" + struct.pack("<H", len(header)) + header)
        sink = _FileSink(file, room)
        sampler = Sampler(sink, i2c, link)
        link.send("recording", "started")
        try:
            while sampler.elapsed_ms < duration_ms and not sink.full:
                sampler.sleep()
                sampler.poll()
                sink.axes = 9 if sampler.compass else 6
        finally:
            sink.flush()
            if sampler.compass:
                sampler.compass.stop()
    return "full" if sink.full else "done"
