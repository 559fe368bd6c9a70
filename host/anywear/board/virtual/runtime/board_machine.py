"""Runs on MicroPython as `machine`: pins, ADC and I2C, wired to the simulator."""

import board_link as link
from board_link import ask
from board_sys import PORT, VERSION
from board_time import sleep_ms
from board_timer import Ticker, Timer  # noqa: F401
from machine import soft_reset  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def reset() -> None:
    ask(link.RESET)


def idle() -> None:
    sleep_ms(1)


def lightsleep(milliseconds: int) -> None:
    ask(link.LIGHT_SLEEP, milliseconds)
    sleep_ms(1)  # waking


def freq() -> int:
    if PORT == "nrf":
        raise NotImplementedError
    return 125_000_000


def unique_id() -> bytes:
    return b"\xe6\x61\x38\x52\x83\x4b\x7a\x2c"


class Pin:
    IN, OUT, OPEN_DRAIN = range(3)
    PULL_UP, PULL_DOWN = 1, 2

    def __init__(
        self, name: "int | str", mode: int = -1, pull: "int | None" = -1, value: "int | None" = None
    ) -> None:
        self.name = str(name)
        ask(link.PIN_INIT, mode, pull or 0, self.name)
        if value is not None:
            self.value(value)

    def value(self, level: "int | None" = None) -> int:
        if level is None:
            return ask(link.PIN_READ, 0, 0, self.name)
        return ask(link.PIN_WRITE, 1 if level else 0, 0, self.name)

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

    if PORT == "esp32":
        ATTN_0DB, ATTN_11DB = 0, 3

    def __init__(self, pin: "Pin | int", *, atten: int = -1) -> None:
        if atten >= 0 and PORT != "esp32":
            raise TypeError("extra keyword arguments given")
        name = pin.name if isinstance(pin, Pin) else str(pin)
        ask(link.ADC_OPEN, 0, 0, name)
        is_narrow = PORT == "esp32" and (atten == 0 or (atten < 0 and VERSION < (1, 26)))
        self._full_scale_mv = 950 if is_narrow else 3300
        if name not in self._opened:
            self._opened.append(name)
        self._channel = self._opened.index(name)

    def read_u16(self) -> int:
        value = ask(link.ADC_READ, self._channel, Ticker.late_us)
        return min(0xFFFF, value * 3300 // self._full_scale_mv)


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
        ask(link.I2C_OPEN, bus, freq, pins)

    def scan(self) -> "list[int]":
        found = []
        for address in range(0x08, 0x78):
            try:
                ask(link.I2C_WRITE, address)
                found.append(address)
            except OSError:
                pass
        return found

    def readfrom_mem_into(self, address: int, register: int, buffer: "Any") -> None:
        ask(link.I2C_READ, address, register, b"", buffer)

    def readfrom_mem(self, address: int, register: int, size: int) -> bytes:
        buffer = bytearray(size)
        self.readfrom_mem_into(address, register, buffer)
        return bytes(buffer)

    def writeto_mem(self, address: int, register: int, data: "Any") -> None:
        ask(link.I2C_WRITE, address, register, data)


class SoftI2C(I2C):
    def __init__(self, scl: Pin, sda: Pin, *, freq: int = 400_000) -> None:
        super().__init__(-1, scl=scl, sda=sda, freq=freq)
