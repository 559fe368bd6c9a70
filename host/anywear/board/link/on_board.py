"""Runs on the board's raw REPL, not on the host. It needs nothing to be installed there."""

import gc
import os
import sys

_KERNEL = "@micropython.viper\ndef first(values: ptr32) -> int:\n return values[0]"
_OPTIONAL = ("deflate", "bluetooth", "bmi270")


def attempt(code: str, otherwise: object = "") -> object:
    """Ports differ in what they have."""
    try:
        scope: dict = {}
        exec(code, scope)
        return scope["found"]
    except Exception:
        return otherwise


def facts() -> dict:
    viper = attempt(_KERNEL + "\nfrom array import array\nfound = first(array('i', [-1]))")
    hertz = attempt("import machine; found = machine.freq()", 0)
    here = "[str(fs) for fs, at in vfs.mount() if at == os.getcwd()][0]"
    space, version = os.statvfs(os.getcwd()), sys.implementation
    gc.collect()
    return {
        "name": version.name,
        "version": tuple(version.version[:3]),
        "machine": os.uname().machine if hasattr(os, "uname") else getattr(version, "_machine", ""),
        "mpy": getattr(version, "_mpy", 0),
        "viper": viper == -1,
        "hertz": hertz if isinstance(hertz, int) else hertz[0],  # type: ignore[index]
        "heap_bytes": gc.mem_free() + gc.mem_alloc(),  # type: ignore[attr-defined]
        "block_bytes": space[0],
        "free_bytes": space[0] * ((space[4] + (1 << 31)) % (1 << 32) - (1 << 31)),  # it may wrap
        "flash_bytes": space[0] * space[2],
        "mounted": attempt("import os, vfs; found = " + here),
        "modules": tuple(name for name in _OPTIONAL if attempt("import " + name + "; found = 1")),
        "usb_mode": attempt("import pyb; found = pyb.usb_mode() or ''"),
    }


def digest(path: str, start: int = 0) -> tuple:
    """Size and Adler-32, since not every port has `hashlib` or `binascii`."""
    size, low, high = 0, 1, 0
    with open(path, "rb") as file:
        file.seek(start)
        while True:
            chunk = file.read(256)
            if not chunk:
                return size, high << 16 | low
            for byte in chunk:
                low += byte
                high += low
            size, low, high = size + len(chunk), low % 65521, high % 65521


def digests(*paths: str) -> dict:
    """Of these files, and of the files in these folders."""
    found = {}
    for path in paths:
        try:
            if os.stat(path)[0] & 0x4000:
                found.update(digests(*[path + "/" + name for name in os.listdir(path)]))
            else:
                found[path] = digest(path)
        except OSError:
            pass
    return found


def make_folders(path: str) -> None:
    """Those that a file of this path needs."""
    parts = path.split("/")
    for depth in range(1, len(parts)):
        try:  # noqa: SIM105
            os.mkdir("/".join(parts[:depth]))
        except OSError:
            pass


def opening(path: str, size: int) -> bytes:
    with open(path, "rb") as file:
        return file.read(size)


def remove(*paths: str) -> None:
    """Files, and folders that are empty."""
    for path in paths:
        try:  # noqa: SIM105
            (os.rmdir if os.stat(path)[0] & 0x4000 else os.remove)(path)
        except OSError:
            pass


def move(source: str, target: str) -> None:
    make_folders(target)
    os.rename(source, target)


def self_test(path: str) -> tuple:
    """A fault's code and detail; or "" and the free memory with the model loaded."""
    for name in list(sys.modules):
        if name.startswith("anywear_"):
            del sys.modules[name]
    gc.collect()
    try:
        from anywear_device import tracker

        loaded = tracker.Tracker(None, None, path)
        gc.collect()
        return "", gc.mem_free() if loaded else 0  # type: ignore[attr-defined]
    except MemoryError:
        return "memory", ""
    except Exception as error:
        try:
            from anywear_device.halt import describe
        except Exception:  # the firmware cannot be loaded, or is version 0.1's
            return error.args if type(error).__name__ == "Fault" else ("crash", repr(error))
        return describe(error)


def timings(seconds: int) -> tuple:
    """In ms: loading the model, the polls of so many seconds, the longest, and a collection."""
    from time import ticks_diff, ticks_us  # type: ignore[attr-defined]

    from anywear_device.tracker import Tracker

    def timed(work: object) -> tuple:
        began = ticks_us()
        return work(), ticks_diff(ticks_us(), began)  # type: ignore[operator]

    gc.collect()
    tracker, start = timed(Tracker)
    tracker.poll()
    total = longest = 0
    while tracker.sampler.elapsed_ms < 1000 * seconds and not tracker.sampler.fault:
        tracker.sampler.sleep()
        took = timed(tracker.poll)[1]
        total, longest = total + took, max(longest, took)
    return start // 1000, total // 1000, longest // 1000, timed(gc.collect)[1] // 1000
