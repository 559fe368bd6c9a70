"""The cable, and what light sleep does to the serial port at its end."""

from anywear.board.virtual.wiring import Wiring

_ENUMERATION_SECONDS = 1.0


class Usb:
    def __init__(self, wiring: Wiring, version: tuple[int, ...]) -> None:
        self.is_plugged = True
        self.is_hung = False
        self._wiring, self._version = wiring, version
        self._enumerated_at = 0.0

    @property
    def has_port(self) -> bool:
        return self.is_plugged and not self.is_hung

    def plug_in(self, now: float) -> None:
        self.is_plugged, self.is_hung = True, False
        self._enumerated_at = now + _ENUMERATION_SECONDS

    def on_light_sleep(self, now: float) -> None:
        """An RP2040 keeps USB running only for a computer that already knows it."""
        wiring = self._wiring
        if wiring.port == "rp2":
            self.is_hung |= self._version < (1, 24) or now < self._enumerated_at
        elif wiring.port in ("esp32", "stm32"):
            self.is_hung |= wiring.native_usb
