"""Runs on MicroPython as `machine`: pins, ADC and I2C, wired to the simulator."""

from board_link import ADC_READ, I2C_OPEN, I2C_READ, I2C_WRITE, PIN_READ, PIN_WRITE, RESET, ask
from board_time import sleep_ms
from board_timer import Timer
from machine import soft_reset  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def reset() -> None:
    ask(RESET)


def idle() -> None:
    sleep_ms(1)


def lightsleep(milliseconds: int) -> None:
    sleep_ms(milliseconds)


def freq() -> int:
    return 125_000_000


class Pin:
    IN, OUT, OPEN_DRAIN = range(3)
    PULL_UP, PULL_DOWN = 1, 2

    def __init__(
        self, name: "int | str", mode: int = -1, pull: int = -1, value: "int | None" = None
    ) -> None:
        self.name = str(name)
        if value is not None:
            self.value(value)

    def value(self, level: "int | None" = None) -> int:
        if level is None:
            return ask(PIN_READ, 0, 0, self.name)
        return ask(PIN_WRITE, 1 if level else 0, 0, self.name)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def toggle(self) -> None:
        self.value(not self.value())


class ADC:
    """Pins carry the recording's EMG channels, in the order in which they are first opened."""

    _opened: "list[str]" = []  # noqa: RUF012

    def __init__(self, pin: "Pin | int", **_: int) -> None:
        name = pin.name if isinstance(pin, Pin) else str(pin)
        if name not in self._opened:
            self._opened.append(name)
        self._channel = self._opened.index(name)

    def read_u16(self) -> int:
        return ask(ADC_READ, self._channel, Timer.late_us)


class I2C:
    def __init__(
        self,
        bus: int = 0,
        *,
        scl: "Pin | None" = None,
        sda: "Pin | None" = None,
        freq: int = 400_000,
    ) -> None:
        pins = f"{sda.name} {scl.name}" if sda and scl else ""
        if not ask(I2C_OPEN, bus, freq, pins):
            raise ValueError("bad SCL pin")

    def scan(self) -> "list[int]":
        found = []
        for address in range(0x08, 0x78):
            try:
                ask(I2C_WRITE, address)
                found.append(address)
            except OSError:
                pass
        return found

    def readfrom_mem_into(self, address: int, register: int, buffer: "Any") -> None:
        ask(I2C_READ, address, register, b"", buffer)

    def readfrom_mem(self, address: int, register: int, size: int) -> bytes:
        buffer = bytearray(size)
        self.readfrom_mem_into(address, register, buffer)
        return bytes(buffer)

    def writeto_mem(self, address: int, register: int, data: "Any") -> None:
        ask(I2C_WRITE, address, register, data)


class SoftI2C(I2C):
    def __init__(self, scl: Pin, sda: Pin, *, freq: int = 400_000) -> None:
        super().__init__(-1, scl=scl, sda=sda, freq=freq)
