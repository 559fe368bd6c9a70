"""Recording to the board's own flash, and collecting it. docs/recording.md has the layout."""

import binascii
import io
import struct
from array import array
from collections.abc import Callable, Iterator
from pathlib import Path

from anywear.board.install.bundle import MAIN, stock_main
from anywear.board.install.installer import Installer, digest
from anywear.board.link.repl import Repl
from anywear.board.record.data_folder import Subject, describe, save_checked
from anywear.board.record.samples import Sample, SampleStream, Take
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.feedback import Meter
from anywear_core import tables
from anywear_core.checksum import CRC_START
from anywear_core.units import SAMPLE_INTS
from anywear_device import paths

_MAGIC = b"AWR1"
_BLOCK_HEAD = struct.Struct("<IIIHB")
_SPARE_BYTES = 32 * 1024  # left free, for the next model and calibration
_MOST_BYTES = 1 << 29
_TRIAL_SECONDS = 1


def arm(repl: Repl, installer: Installer, subject: Subject, seconds: int, countdown: int) -> None:
    """Check the sensor, then leave a job that the firmware takes up when it next starts."""
    if installer.has_foreign_main():
        raise AnywearError(
            "An untethered recording needs anywear's own main.py, and the board has yours. "
            "`anywear flash --replace-main` sets yours aside."
        )
    trial = SampleStream(repl).take(_TRIAL_SECONDS).recording()
    repl.interrupt()
    bytes_per_second = trial.rate * (12 if trial.mag is None else 18) * 1.02
    room = min(installer.free_bytes - _SPARE_BYTES, _MOST_BYTES)
    room_seconds = int(room / bytes_per_second)
    if room_seconds < 1 and not repl.call("digests", paths.RECORDINGS):
        raise AnywearError(
            f"The board's flash has no room for a recording: {max(installer.free_bytes, 0) // 1024}"
            f" KB are free, and {_SPARE_BYTES // 1024} KB must stay so. Record through the cable."
        )
    if room_seconds < 1:
        raise AnywearError("The board's flash is full. Run `anywear record DATA --collect`.")
    if room_seconds < seconds:
        feedback.warn(f"The board's flash holds only about {room_seconds} s; it will stop there.")
    job = {name: text.encode() for name, text in vars(subject).items()}
    repl.call("make_folders", f"{paths.RECORDINGS}/")
    content = tables.pack(job | {"limits": array("i", [countdown, seconds, room])})
    installer.put({MAIN: stock_main(), paths.JOB: content})
    repl.reset()


def collect(repl: Repl, data: Path, report: Callable[[str], None]) -> None:
    """A recording leaves the board only once it is saved here, whole."""
    if repl.call("digests", paths.JOB):
        repl.call("remove", paths.JOB)  # or it would record the board lying on the desk
        feedback.warn("An untethered recording had not begun yet, and is cancelled.")
    found = repl.call("digests", paths.RECORDINGS)
    if not found:
        raise AnywearError("The board holds no recordings. Make one with `record --untethered`.")
    for path in sorted(found, key=lambda name: (len(name), name)):
        with Meter(f"Fetching {path!a}", found[path][0]) as meter:
            content = repl.read(path, meter.update)
        if digest(content) != found[path]:
            raise AnywearError("A recording arrived damaged. Check the cable, and try again.")
        try:
            subject, take, is_whole = parse(content)
        except ValueError:
            feedback.warn(
                f"{path!a} is no recording that this version reads. It stays on the board."
            )
            continue
        if len(take) > 1:
            report(f"Saved {save_checked(data, subject, take.recording())}: {describe(take)}.")
        else:
            feedback.warn(f"The recording of '{subject.label}' holds no samples.")
        if is_whole:
            repl.call("remove", path)
        else:
            repl.call("move", path, f"{paths.FOLDER}/damaged/{found[path][1]:08x}.awr")
            feedback.warn(f"Part of it was damaged. The file is now in {paths.FOLDER}/damaged.")


def parse(content: bytes) -> tuple[Subject, Take, bool]:
    """Also whether every byte was sound. Raises ValueError if the header is not."""
    start = len(_MAGIC) + 2 + int.from_bytes(content[4:6], "little")
    try:
        job = tables.load(io.BytesIO(content[6:start]))
        subject = Subject(*(tables.text(job[name]) for name in ("person", "label", "position")))
    except (tables.DamagedFile, LookupError, struct.error, AnywearError) as error:
        raise ValueError("no header") from error
    if not content.startswith(_MAGIC):
        raise ValueError("another version")
    take, sound_bytes = Take(), start
    for block in _sound_blocks(content, start):
        run_ms, first, rate_mhz, _, axes = _BLOCK_HEAD.unpack_from(block)
        rows = struct.iter_unpack(f"<{axes}h", block[_BLOCK_HEAD.size : -2])
        for number, row in enumerate(rows, first):
            take.add(Sample(run_ms, number, rate_mhz, row + (0,) * (SAMPLE_INTS - axes)))
        sound_bytes += len(block)
    return subject, take, sound_bytes == len(content)


def _sound_blocks(content: bytes, at: int) -> Iterator[bytes]:
    """After a damaged block, the next is found by its checksum."""
    while at + _BLOCK_HEAD.size <= len(content):
        _, _, rate_mhz, count, axes = _BLOCK_HEAD.unpack_from(content, at)
        end = at + _BLOCK_HEAD.size + 2 * count * axes + 2
        if axes in (6, 9) and rate_mhz and count and end <= len(content):
            block = content[at:end]
            if binascii.crc_hqx(block[:-2], CRC_START) == int.from_bytes(block[-2:], "little"):
                yield block
                at = end
                continue
        at += 1
