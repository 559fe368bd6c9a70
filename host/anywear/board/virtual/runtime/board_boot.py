"""Runs on MicroPython first: does what a board's port does before its REPL starts."""

import gc
import os
import sys

import board_machine
import board_os
import board_sys
import board_time
import vfs
from board_link import FLASH_ERASE, FLASH_WRITE, ask

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BLOCK_COUNT, _BLOCK_SIZE, _ERASE = 4, 5, 6  # ioctl requests
_LITTLEFS_BLOCK_BYTES = 4096


class _Flash:
    """A block device in a file, for the same littlefs and FAT that boards use."""

    def __init__(self, file: "Any", block_bytes: int) -> None:
        self._file, self._block_bytes = file, block_bytes
        self._blocks = file.seek(0, 2) // block_bytes

    def readblocks(self, block: int, buffer: "Any", offset: int = 0) -> None:
        self._file.seek(block * self._block_bytes + offset)
        self._file.readinto(buffer)

    def writeblocks(self, block: int, data: "Any", offset: "int | None" = None) -> None:
        if offset is None:  # FAT leaves erasing to the device
            ask(FLASH_ERASE, len(data))
        self._file.seek(block * self._block_bytes + (offset or 0))
        self._file.write(data)
        ask(FLASH_WRITE)

    def ioctl(self, request: int, argument: int) -> int:
        if request == _ERASE:
            ask(FLASH_ERASE, self._block_bytes)
        return {_BLOCK_COUNT: self._blocks, _BLOCK_SIZE: self._block_bytes}.get(request, 0)


def _mount_flash() -> str:
    """Returns where. A blank flash is formatted."""
    file = open(os.getenv("BOARD_FLASH") or "", "r+b")  # noqa: SIM115
    page, sector = [int(os.getenv(name) or "") for name in ("BOARD_PAGE", "BOARD_FAT_SECTOR")]
    if sector and file.read(16)[8:] != b"littlefs":
        flash = _Flash(file, sector)
        file.seek(510)
        if file.read(2) != b"\x55\xaa":
            vfs.VfsFat.mkfs(flash)
        files = vfs.VfsFat(flash)
    else:
        flash = _Flash(file, _LITTLEFS_BLOCK_BYTES)
        try:
            files = vfs.VfsLfs2(flash, readsize=page, progsize=page, mtime=False)
        except OSError:
            vfs.VfsLfs2.mkfs(flash, readsize=page, progsize=page)
            files = vfs.VfsLfs2(flash, readsize=page, progsize=page, mtime=False)
    point = "/flash" if board_sys.PORT in ("nrf", "stm32") else "/"
    vfs.umount("/")
    vfs.mount(files, point)
    os.chdir(point)
    return point


class _Pyb:
    def usb_mode(self) -> str:
        return "VCP+MSC"


def _run(path: str) -> None:
    try:
        os.stat(path)
    except OSError:
        return
    try:
        execfile(path, sys.modules["__main__"].__dict__)  # type: ignore[name-defined]  # noqa: F821
    except SystemExit:
        pass
    except BaseException as error:
        sys.print_exception(error)  # type: ignore[attr-defined]


def boot() -> None:
    import __main__

    for name in (os.getenv("BOARD_MODULES") or "").split():
        sys.modules[name] = __import__("board_" + name)
    if board_sys.PORT == "stm32":
        sys.modules["pyb"] = _Pyb()  # type: ignore[assignment]
    sys.path[:] = ["", ".frozen", _mount_flash().rstrip("/") + "/lib"]
    sys.modules["sys"] = board_sys.disguised
    sys.modules["__main__"] = __main__
    for name, module in (("machine", board_machine), ("os", board_os), ("time", board_time)):
        sys.modules[name] = sys.modules["u" + name] = module
    gc.collect()
    board_time.ticks_us()  # tells the simulator that the board is up
    _run("boot.py")
    if os.getenv("BOARD_RUN_MAIN"):
        _run("main.py")
