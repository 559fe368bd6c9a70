"""Light sleep between polls. The host asks for it only on boards where that is safe."""

from time import sleep_ms  # type: ignore[attr-defined]

from machine import Pin, lightsleep

from anywear_core.native import const
from anywear_device.bus import pin

_WAKEFUL_MS = const(10_000)  # after each start, so that a reset always lets a computer in


class Napper:
    """`setting` is "always", or a pin that is high on USB, which needs the processor awake."""

    def __init__(self, setting: str) -> None:
        self._usb = None if setting == "always" else pin(setting, Pin.IN)
        self._wakeful_ms = _WAKEFUL_MS

    def sleep_ms(self, milliseconds: int) -> None:
        """It may end early."""
        if self._wakeful_ms > 0:
            self._wakeful_ms -= milliseconds
            sleep_ms(milliseconds)
        elif self._usb and self._usb.value():
            sleep_ms(milliseconds)
        else:
            lightsleep(milliseconds)
