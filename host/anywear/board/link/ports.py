"""Finds a board's serial port, and opens it the way mpremote does."""

import errno
import os
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

import serial
from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport
from serial.tools.list_ports import comports

from anywear.support.errors import AnywearError

READ_SECONDS = 20
_LONGEST_SHARED_SERIAL = len("0001")

# MicroPython, Raspberry Pi, Espressif, Arduino, Seeed, Adafruit; the CP210x, CH34x, FTDI bridges.
_BOARD_VENDORS = {0xF055, 0x2E8A, 0x303A, 0x2341, 0x2886, 0x239A, 0x10C4, 0x1A86, 0x0403}


@dataclass(frozen=True)
class Device:
    """What is behind a port. A replug may give its name to another, so its USB IDs count."""

    name: str
    usb: tuple[Any, ...] | None = None

    @classmethod
    def at(cls, port: str) -> Self:
        names = (port, os.path.realpath(port))
        listed = [] if "://" in port else comports()
        same = (_usb_identity(p) for p in listed if p.device in names and p.vid is not None)
        return cls(port, next(same, None))

    @property
    def kind(self) -> str:
        return "USB {:04X}:{:04X}".format(*self.usb) if self.usb else "not USB"

    def port(self) -> str | None:
        """Its name now, or None while it is away."""
        if self.usb is None:
            return self.name
        return next((p.device for p in comports() if _usb_identity(p) == self.usb), None)


def _usb_identity(port: Any) -> tuple[Any, ...]:
    """Bridges often have no serial number, or all the same short one. Then the socket counts."""
    is_unique = len(port.serial_number or "") > _LONGEST_SHARED_SERIAL
    return port.vid, port.pid, port.serial_number, None if is_unique else port.location


def board_ports() -> list[str]:
    usb = [port for port in comports() if port.vid is not None]
    return sorted(port.device for port in [p for p in usb if p.vid in _BOARD_VENDORS] or usb)


def find_port() -> str:
    """The port of the one board that is plugged in."""
    names = board_ports()
    if not names:
        raise AnywearError(
            "No board found. Plug one in with a data cable, or name its port with --port. "
            "Without hardware, `anywear board --replay FILE` starts a virtual one."
        )
    if len(names) > 1:
        raise AnywearError(f"Several boards found: {', '.join(names)}. Choose one with --port.")
    return names[0]


def open_port(port: str) -> SerialTransport:
    """mpremote keeps DTR set while the port is open, and releases RTS first when it closes."""
    try:
        return SerialTransport(port, timeout=READ_SECONDS)
    except TransportError:
        raise AnywearError(f"Cannot open {port}: {_why_not(port)}") from None
    except (ValueError, ImportError) as error:
        raise AnywearError(f"{port} is neither a device nor a pyserial URL: {error}.") from None


def close_port(transport: SerialTransport) -> None:
    with suppress(Exception):  # the device may be gone
        transport.close()
    with suppress(Exception):
        transport.serial.close()


def port_closed(port: str) -> AnywearError:
    return AnywearError(
        f"The connection to {port} was closed. The board is busy with another program (close "
        "Thonny, mpremote or the other anywear command), or it was unplugged. Then try again."
    )


def _why_not(port: str) -> str:
    """mpremote drops the reason, so ask again."""
    try:
        serial.serial_for_url(port, exclusive=True).close()
    except OSError as error:
        text = str(error)
        if error.errno in (errno.EBUSY, errno.EAGAIN) or "Access is denied" in text:
            return "it is busy. Close the other program that uses it, such as Thonny or mpremote."
        if error.errno == errno.EACCES:
            return "permission denied. On Linux, join the `dialout` group and log in again."
        if error.errno == errno.ENOENT or "FileNotFoundError" in text:
            return "there is no such port. Check the cable; `mpremote devs` lists the ports."
        if "refused" in text:
            return "no board is there. A virtual one runs only as long as `anywear board` does."
        return f"{text}. Check the port's name."
    return "it was busy a moment ago. Try again."
