"""What the stock `main.py` does."""

from anywear_device import unload
from anywear_device.link import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def run(i2c: "Any" = None) -> None:
    """Label until Ctrl-C."""
    link = Link()
    try:
        from anywear_device.startup import begin

        begin(link, i2c)
        del begin
        from anywear_device.tracker import Tracker

        tracker = Tracker(i2c, link)
        while True:
            tracker.wait()
    except Exception as error:
        failure = error
    tracker = None  # type: ignore[assignment]
    unload("tracker")
    from anywear_device.halt import halt

    halt(link, failure)
