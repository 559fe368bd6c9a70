"""Finds a board's sensor from its REPL. It needs nothing to be installed, and writes to no chip."""

from dataclasses import dataclass, replace

from anywear.board.install.bundle import device_source
from anywear.board.install.presets import Settings, board_of, with_pins
from anywear.board.link.repl import Repl
from anywear_device.identify import WITHOUT_GYROSCOPE

_LOOK = """
def look(settings):
    try:
        i2c = open_bus(settings)
        found = identify(i2c, settings.get("chip", ""))[0] if i2c else None
    except Exception:
        return ""  # the firmware will say why
    if "guessed" in settings and not found:
        for name in (settings["sda"], settings["scl"]):
            pin(name, machine.Pin.IN, None)
    return found[0] if found else ""
"""


@dataclass(frozen=True)
class Search:
    settings: Settings  # with the pins at which the sensor answered, if it did
    chip: str = ""

    @property
    def has_gyroscope(self) -> bool:
        """A sensor that is still to be wired is taken to have one."""
        return self.chip not in WITHOUT_GYROSCOPE


def find_sensor(repl: Repl, machine: str, settings: Settings, elsewhere: bool = True) -> Search:
    """At the pins of `settings`; and `elsewhere`, at those that are usual on such a board.

    Pins that nobody has named are driven only once they have shown a bus's pull-up resistors.
    """
    for source in (device_source("bus"), device_source("identify"), _LOOK):
        repl.run(source)
    own = board_of(machine)
    pairs = [tuple(pair.split(",")) for pair in own.usual_pins.split()] if elsewhere else []
    if pairs:
        first = [(each.sda, each.scl) for each in (settings, own.settings) if each.sda]
        pairs = list(dict.fromkeys([*first, *pairs]))
    for sda, scl in pairs:
        trial = replace(settings, i2c="soft", sda=sda, scl=scl, guessed="yes")
        if chip := repl.call("look", trial.given()):
            if (sda, scl) == (settings.sda, settings.scl):
                return Search(replace(settings, guessed=""), chip)
            return Search(with_pins(settings, machine, sda, scl), chip)
    return Search(settings, repl.call("look", settings.given()))
