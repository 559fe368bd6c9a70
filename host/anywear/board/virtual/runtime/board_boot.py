"""Runs on MicroPython first: does what a board's port does before its REPL starts."""

import gc
import os
import sys

import board_machine
import board_os
import board_time
import vfs
from board_link import FLASH_WRITE, ask

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BLOCK_BYTES = 4096
_BLOCK_COUNT, _BLOCK_SIZE = 4, 5  # ioctl requests


class _Flash:
    """A block device in a file, for the same littlefs that boards use."""

    def __init__(self, path: str) -> None:
        self._file = open(path, "r+b")  # noqa: SIM115
        self._blocks = self._file.seek(0, 2) // _BLOCK_BYTES

    def readblocks(self, block: int, buffer: "Any", offset: int = 0) -> None:
        self._file.seek(block * _BLOCK_BYTES + offset)
        self._file.readinto(buffer)

    def writeblocks(self, block: int, data: "Any", offset: int = 0) -> None:
        self._file.seek(block * _BLOCK_BYTES + offset)
        self._file.write(data)
        ask(FLASH_WRITE)

    def ioctl(self, request: int, argument: int) -> int:
        return {_BLOCK_COUNT: self._blocks, _BLOCK_SIZE: _BLOCK_BYTES}.get(request, 0)


def _mount_flash() -> None:
    flash = _Flash(os.getenv("BOARD_FLASH") or "")
    page = int(os.getenv("BOARD_PAGE_BYTES") or "")
    try:
        files = vfs.VfsLfs2(flash, readsize=page, progsize=page, mtime=False)
    except OSError:
        vfs.VfsLfs2.mkfs(flash, readsize=page, progsize=page)
        files = vfs.VfsLfs2(flash, readsize=page, progsize=page, mtime=False)
    vfs.umount("/")
    vfs.mount(files, "/")
    os.chdir("/")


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

    _mount_flash()
    sys.path[:] = ["", ".frozen", "/lib"]
    sys.modules["__main__"] = __main__
    for name, module in (("machine", board_machine), ("os", board_os), ("time", board_time)):
        sys.modules[name] = sys.modules["u" + name] = module
    gc.collect()
    board_time.ticks_us()  # tells the simulator that the board is up
    _run("boot.py")
    if os.getenv("BOARD_RUN_MAIN"):
        _run("main.py")
