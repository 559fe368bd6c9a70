"""The pins and the I2C bus that the settings describe.

It imports nothing of ours, so that the host can run it on a blank board.
"""

from time import sleep_ms  # type: ignore[attr-defined]

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FREQUENCY_HZ = 400_000
_POWER_UP_MS = 100


def power_up(settings: "dict[str, str]") -> None:
    """A pin that the board refuses is left for `open_bus` to report."""
    try:
        _drive_high(settings)
    except (ValueError, TypeError):
        pass


def open_bus(settings: "dict[str, str]") -> "Any":
    """None if the pins are only a guess, and have no bus on them.

    Raises ValueError or TypeError for pins that the board refuses.
    """
    _drive_high(settings)
    sleep_ms(_POWER_UP_MS)
    bus = settings.get("i2c", "0")
    if "sda" not in settings:
        return machine.I2C(int(bus), freq=_FREQUENCY_HZ)
    if "guessed" in settings and not _are_pulled_up(settings["sda"], settings["scl"]):
        return None
    _release(settings["sda"], settings["scl"])
    sda, scl = pin(settings["sda"]), pin(settings["scl"])
    if bus == "soft":
        return machine.SoftI2C(sda=sda, scl=scl, freq=_FREQUENCY_HZ)
    try:
        return machine.I2C(int(bus), sda=sda, scl=scl, freq=_FREQUENCY_HZ)
    except TypeError:  # a port with one fixed frequency
        return machine.I2C(int(bus), sda=sda, scl=scl)


def pin(name: str, *mode: "Any", **level: int) -> "Any":
    return machine.Pin(int(name) if name.isdigit() else name, *mode, **level)


def _drive_high(settings: "dict[str, str]") -> None:
    for name in settings.get("power", "").split():
        pin(name, machine.Pin.OUT, value=1)  # with no moment at the low level


def _are_pulled_up(*names: str) -> bool:
    """A bus's resistors outweigh the processor's weak pull-down. Asking drives neither pin."""
    lines = [pin(name, machine.Pin.IN, machine.Pin.PULL_DOWN) for name in names]
    high = True
    for _ in range(5):  # a signal may be high in passing
        sleep_ms(1)
        high = high and all(line.value() for line in lines)
    for name in names:
        pin(name, machine.Pin.IN, None)
    return high


def _release(sda: str, scl: str) -> None:
    """A sensor cut off in mid-byte holds SDA low until it has been clocked to the byte's end."""
    data = pin(sda, machine.Pin.IN, machine.Pin.PULL_UP)
    if data.value():
        return
    clock = pin(scl, getattr(machine.Pin, "OPEN_DRAIN", machine.Pin.OUT))
    for _ in range(9):
        for level in (0, 1):
            clock.value(level)
            sleep_ms(1)
