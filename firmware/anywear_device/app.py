"""What the stock `main.py` does."""

import gc

from anywear_device import stored
from anywear_device.bus import power_up
from anywear_device.halt import halt
from anywear_device.link import Link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def run(i2c: "Any" = None) -> None:
    """Label until Ctrl-C."""
    link = Link()
    try:
        _label(link, i2c)
    except Exception as error:
        gc.collect()  # the model's memory, for the message
        halt(link, error)


def _label(link: Link, i2c: "Any") -> None:
    settings = stored.settings()
    power_up(settings)  # first, since some boards switch off without it
    from anywear_device.startup import begin
    from anywear_device.tracker import Tracker

    begin(link, i2c)
    tracker = Tracker(i2c, link)
    if "ble" in settings:
        from anywear_device.radio import Radio

        link.radio = Radio(settings["ble"])
    room = stored.diary_room(link)
    if room:
        try:
            from anywear_device.diary import Diary
        except ImportError:  # an update that left it out was cut short
            pass
        else:
            Diary(tracker.labels, link, room).run(tracker)
    while True:
        tracker.wait()
