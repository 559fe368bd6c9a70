"""What is left to do when labelling cannot go on."""

from time import sleep_ms  # type: ignore[attr-defined]

from anywear_device import Fault
from anywear_device.link import Link


def halt(link: Link, error: Exception) -> None:
    """Repeat the reason until Ctrl-C, for a host that comes late."""
    if isinstance(error, Fault):
        code, detail = error.args
    elif isinstance(error, MemoryError):
        code, detail = "memory", "flash a smaller model"
    else:
        code, detail = "crash", repr(error)
    while True:
        link.fault(code, detail)
        sleep_ms(1000)
