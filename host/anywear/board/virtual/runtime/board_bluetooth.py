"""Runs on MicroPython as `bluetooth`: a peripheral with one connection.

With its buffers full, NimBLE raises ENOMEM, and BTstack queues on the heap without limit.
"""

import binascii
import os

import board_time
from board_link import RADIO, ask

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MTU, _ATTRIBUTE, _ADVERTISE, _NOTIFY, _EVENT, _DISCONNECT, _READ = range(7)
_DISCONNECTED = 2
_ENOMEM, _ENODEV = 12, 19
_CONNECTION = 64
_QUEUES = os.getenv("BOARD_BLUETOOTH") == "btstack"


def UUID(text: str) -> bytes:
    return bytes(reversed(binascii.unhexlify(text.replace("-", ""))))


class BLE:
    _is_active = False
    _handler: "Any" = None

    def active(self, wanted: bool) -> None:
        self._is_active, self._queue = wanted, []  # type: ignore[var-annotated]
        board_time.after_sleep = self._work

    def config(self, gap_name: str = "", mtu: int = 23) -> None:
        self._ask(_MTU, mtu)

    def irq(self, handler: "Any") -> None:
        self._handler = handler

    def gatts_register_services(self, services: "Any") -> "Any":
        handles = []
        for uuid, characteristics in services:
            self._ask(_ATTRIBUTE, 0, uuid)
            handles.append([self._ask(_ATTRIBUTE, flags, own) for own, flags in characteristics])
        return handles

    def gap_advertise(self, interval_us: int, adv_data: bytes, *, resp_data: bytes = b"") -> None:
        self._ask(_ADVERTISE, len(adv_data), adv_data + resp_data)

    def gap_disconnect(self, connection: int) -> None:
        self._ask(_DISCONNECT)

    def gatts_read(self, handle: int) -> bytes:
        value = bytearray(20)
        ask(RADIO, _READ, handle, b"", value)
        return bytes(value).rstrip(b"\0")

    def gatts_notify(self, connection: int, handle: int, data: bytes) -> None:
        if self._queue or not self._ask(_NOTIFY, handle, data):
            if not _QUEUES:
                raise OSError(_ENOMEM)
            self._queue.append((handle, bytearray(data)))

    def _ask(self, call: int, number: int = 0, data: "Any" = b"") -> int:
        if not self._is_active:
            raise OSError(_ENODEV)
        return ask(RADIO, call, number, data)

    def _work(self) -> None:
        while event := self._ask(_EVENT):
            if event >> 16 == _DISCONNECTED:
                self._queue = []
            self._handler(event >> 16, (_CONNECTION, event & 0xFFFF))
        try:
            while self._queue and self._ask(_NOTIFY, *self._queue[0]):
                self._queue.pop(0)
        except OSError:
            pass
