"""Runs on MicroPython: asks the simulator for whatever hardware would answer. Allocates nothing."""

import os
import struct

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Kept in step with `hardware.Request`.
TICKS, SLEEP, I2C_READ, I2C_WRITE, I2C_OPEN, PIN_READ, PIN_WRITE, RESET, ADC_READ = range(9)
FLASH_WRITE, FLASH_ERASE, PIN_INIT, ADC_OPEN, LIGHT_SLEEP, STALLED, RADIO = range(9, 16)
CONFIGURE_CHIP = 16
_RAISED = {255: KeyboardInterrupt, 254: ValueError, 253: TypeError}

_channel = open(int(os.getenv("BOARD_CHANNEL") or ""), "r+b")  # noqa: SIM115
_request = bytearray(13)
_reply = bytearray(9)


def ask(kind: int, first: int = 0, second: int = 0, send: "Any" = b"", into: "Any" = b"") -> int:
    struct.pack_into("<BiiHH", _request, 0, kind, first, second, len(send), len(into))
    _channel.write(_request)
    if send:
        _channel.write(send)
    if _channel.readinto(_reply) != len(_reply):
        raise SystemExit
    if _reply[0] in _RAISED:
        raise _RAISED[_reply[0]](*() if _reply[0] == 255 else ("not on this board",))
    if _reply[0]:
        raise OSError(_reply[0])
    if into:
        _channel.readinto(into)
    value = 0
    for at in range(7, 0, -1):
        value = value << 8 | _reply[at]
    return value
