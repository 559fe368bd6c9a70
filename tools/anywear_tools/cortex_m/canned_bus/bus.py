"""Runs on the bench board. It allocates nothing, so that the firmware can be shown not to."""

from time import ticks_diff, ticks_ms  # type: ignore[attr-defined]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Bus:
    """Fills by the board's clock, and plays the file in a loop, or `once` and exits."""

    def __init__(self, once: bool = False) -> None:
        self._once = once
        self._filled_at = self._millisamples = 0

    def writeto_mem(self, address: int, register: int, data: "Any") -> None:
        if register == 0x09:  # FIFO_CTRL3
            self._hertz, self._words = 52 if data[0] & 1 else 26, 2 if data[0] >> 4 else 1
            self._file = open("fifo-%d.bin" % data[0], "rb")  # noqa: SIM115, UP031
            self._size = self._left = self._file.seek(0, 2)
            self._file.seek(0)
        elif register == 0x0A:  # FIFO_CTRL4
            self._filled_at, self._millisamples = ticks_ms(), 0

    def readfrom_mem_into(self, address: int, register: int, buffer: "Any") -> None:
        if register == 0x78:  # the FIFO
            size = len(buffer)
            if size > self._left:
                if self._once:
                    raise SystemExit
                self._file.seek(0)
                self._left = self._size
            self._left -= self._file.readinto(buffer)
            self._millisamples -= size // (7 * self._words) * 1000
        elif register == 0x3A:  # FIFO_STATUS1 and 2
            now = ticks_ms()
            self._millisamples += ticks_diff(now, self._filled_at) * self._hertz
            self._filled_at = now
            words = self._millisamples // 1000 * self._words
            buffer[0] = words & 0xFF
            buffer[1] = words >> 8 if words <= 512 else 0x40
        else:
            buffer[0] = 0x6C if register == 0x0F else 0  # WHO_AM_I
