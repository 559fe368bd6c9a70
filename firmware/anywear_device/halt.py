"""What is left to do when labelling cannot go on."""

import io
import sys
from time import sleep_ms  # type: ignore[attr-defined]

from anywear_device import Fault
from anywear_device.link import Link

_FRAMES = 3


def halt(link: Link, error: Exception) -> None:
    """Repeat the reason until Ctrl-C, for a host that comes late."""
    code, detail = describe(error)
    while True:
        link.fault(code, detail)
        sleep_ms(1000)


def describe(error: Exception) -> "tuple[str, ...]":
    """A fault's code and detail. That of a crash is its traceback, innermost call first."""
    if isinstance(error, Fault):
        return error.args
    if isinstance(error, MemoryError):
        return "memory", "flash a smaller model"
    text = io.StringIO()
    sys.print_exception(error, text)  # type: ignore[attr-defined]
    lines = [line.strip() for line in text.getvalue().strip().split("\n")[1:]]
    return "crash", "; ".join(reversed(lines[-_FRAMES - 1 :]))
