"""Opens the I2C bus that the settings describe."""

from time import sleep_ms  # type: ignore[attr-defined]

from machine import I2C, Pin

from anywear_device import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FREQUENCY_HZ = 400_000
_POWER_UP_MS = 100


def open_bus(settings: "dict[str, str]") -> "Any":
    try:
        for name in settings.get("power", "").split():
            _pin(name, Pin.OUT).value(1)
        sleep_ms(_POWER_UP_MS)
        bus = settings.get("i2c", "0")
        if "sda" not in settings:
            return I2C(int(bus), freq=_FREQUENCY_HZ)
        _release(settings["sda"], settings["scl"])
        sda, scl = _pin(settings["sda"]), _pin(settings["scl"])
        if bus == "soft":
            from machine import SoftI2C

            return SoftI2C(sda=sda, scl=scl, freq=_FREQUENCY_HZ)
        try:
            return I2C(int(bus), sda=sda, scl=scl, freq=_FREQUENCY_HZ)
        except TypeError:  # a port with one fixed frequency
            return I2C(int(bus), sda=sda, scl=scl)
    except (ValueError, TypeError) as error:
        raise Fault("pins", str(error))


def _pin(name: str, *mode: int) -> "Any":
    return Pin(int(name) if name.isdigit() else name, *mode)


def _release(sda: str, scl: str) -> None:
    """A sensor cut off in mid-byte holds SDA low until it has been clocked to the byte's end."""
    data = _pin(sda, Pin.IN, Pin.PULL_UP)
    if data.value():
        return
    clock = _pin(scl, getattr(Pin, "OPEN_DRAIN", Pin.OUT))
    for _ in range(9):
        for level in (0, 1):
            clock.value(level)
            sleep_ms(1)
