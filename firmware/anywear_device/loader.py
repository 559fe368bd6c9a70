"""Installed by `anywear flash` as anywear_pack.py: lets `import` read the firmware's one file.

docs/formats.md has the file's layout.
"""

import gc
import io
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MOUNT_POINT = "/anywear"
INSTALLED = "anywear_data/firmware.bin"
TESTED = "anywear_data/firmware.new"  # once this exists, an update counts as done
TESTED_MODEL = "anywear_data/model.new"
HEAD_BYTES = 20

_FILE, _FOLDER = (0x8000,) + (0,) * 9, (0x4000,) + (0,) * 9


class Pack:
    """As much of a read-only file system as `import` needs."""

    def __init__(self, path: str) -> None:
        self._path = path

    def mount(self, *_: object) -> None:
        pass

    umount = mount

    def ilistdir(self, _: str) -> object:
        return iter(())

    def stat(self, name: str) -> tuple:
        try:
            kind = _FILE if self._entry(name + " ") else _FOLDER if self._entry(name + "/") else ()
        except MemoryError:  # `import` would take it for a missing module; `open` raises it again
            kind = _FILE
        if not kind:
            raise OSError(2)
        gc.collect()  # as in `open`
        return kind

    def open(self, name: str, _mode: str) -> object:
        entry = self._entry(name + " ")
        if not entry:
            raise OSError(2)
        start, skip, size, window_bits = map(int, entry.split()[1:])
        gc.collect()  # or the modules would lie scattered, and leave no room for large buffers
        stream: Any = open(self._path, "rb")
        stream.seek(start)
        if window_bits:
            import deflate

            stream = deflate.DeflateIO(stream, deflate.RAW, window_bits, True)
            passed = bytearray(256)
            while skip:
                skip -= stream.readinto(passed, min(skip, 256)) or skip
        if not name.endswith(".py"):
            return stream  # its reader knows where it ends
        with stream:
            return io.BytesIO(stream.read(size))

    def _entry(self, beginning: str) -> bytes:
        """The index is read anew and in pieces, since memory is scarcer than time at boot."""
        wanted, lines = b"\n" + beginning.encode(), b""
        with open(self._path, "rb") as file:
            for left in range(int(file.read(HEAD_BYTES).split()[1]), 0, -256):
                lines = lines[lines.rfind(b"\n") :] + file.read(min(left, 256))
                at = lines.find(wanted)
                end = lines.find(b"\n", at + 1)
                if 0 <= at < end:
                    return lines[at + 1 : end]
        return b""


def finish_update() -> None:
    """A model and its firmware change together, even if the power failed in between."""
    if _exists(TESTED):
        if _exists(TESTED_MODEL):
            os.rename(TESTED_MODEL, "anywear_data/model.bin")
        os.rename(TESTED, INSTALLED)


def _exists(path: str) -> bool:
    try:
        return bool(os.stat(path))
    except OSError:
        return False


def mount(path: str = "") -> str:
    """The installed firmware, once; or else this one in its place."""
    try:
        import vfs
    except ImportError:  # before MicroPython 1.23
        vfs = os
    if MOUNT_POINT not in sys.path:
        finish_update()
    elif path:
        vfs.umount(sys.path.pop(sys.path.index(MOUNT_POINT)))
    else:
        return MOUNT_POINT
    vfs.mount(Pack(os.getcwd().rstrip("/") + "/" + (path or INSTALLED)), MOUNT_POINT)
    sys.path.insert(0, MOUNT_POINT)
    return MOUNT_POINT
