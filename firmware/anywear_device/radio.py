"""Sends protocol lines over Bluetooth LE, by the Nordic UART service, to one listener.

Whatever a listener writes stays in the stack's buffer: nothing here reads it.
"""

import gc
from time import ticks_diff, ticks_ms  # type: ignore[attr-defined]

import bluetooth

from anywear_core.native import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_UUID = "6E40000%d-B5A3-F393-E0A9-E50E24DCCA9E"  # 1: the service; 2: written to; 3: notifies
_WRITE = const(0x0008)
_NOTIFY = const(0x0010)
_CONNECTED = const(1)
_DISCONNECTED = const(2)
_MTU_EXCHANGED = const(21)
_MTU = const(128)  # a line or so
_LEAST_PAYLOAD = const(20)  # until the listener asks for more; the stack cuts what is longer
_ADVERTISING_US = const(500_000)
_MOST_UNSENT_BYTES = const(512)
_MOST_QUEUED_BYTES = const(8192)
_PATIENCE_MS = const(30_000)


class Radio:
    """Advertises as `name`, of at most 29 bytes. Lines that cannot be sent in time are dropped."""

    def __init__(self, name: str) -> None:
        self._connection: int | None = None
        self._unsent, self._payload, self._ceiling, self._sent_at = b"", _LEAST_PAYLOAD, 0, 0
        self._ble = ble = bluetooth.BLE()
        ble.active(True)
        ble.config(gap_name=name, mtu=_MTU)
        ble.irq(self._on_event)
        service, written, notifying = [bluetooth.UUID(_UUID % number) for number in (1, 2, 3)]
        handles = ble.gatts_register_services(
            [(service, [(notifying, _NOTIFY), (written, _WRITE)])]
        )
        self._handle = handles[0][0]
        # Each field is its length, its kind and its value. One packet holds only 31 bytes.
        self._advertisement = b"\x02\x01\x06\x11\x07" + bytes(service)
        self._response = bytes([len(name) + 1, 0x09]) + name.encode()
        self._advertise()

    def send(self, line: bytes) -> None:
        connection = self._connection
        if connection is None:
            return
        if len(self._unsent) < _MOST_UNSENT_BYTES:
            self._unsent += line
        try:
            if self._has_room():
                while self._unsent:
                    size = self._payload
                    self._ble.gatts_notify(connection, self._handle, self._unsent[:size])
                    self._unsent = self._unsent[size:]
                self._sent_at = ticks_ms()
            elif ticks_diff(ticks_ms(), self._sent_at) > _PATIENCE_MS:
                self._ble.gap_disconnect(connection)
        except OSError:  # NimBLE's buffers are full, or the listener has just gone
            pass

    def _has_room(self) -> bool:
        """A Pico W never refuses: it queues on the heap without limit. So watch the heap."""
        used = gc.mem_alloc  # type: ignore[attr-defined]
        if used() >= self._ceiling:
            gc.collect()
            self._ceiling = self._ceiling or used() + _MOST_QUEUED_BYTES
        return used() < self._ceiling

    def _on_event(self, event: int, data: "Any") -> None:
        if event == _CONNECTED:
            self._unsent, self._payload, self._ceiling = b"", _LEAST_PAYLOAD, 0
            self._sent_at = ticks_ms()
            self._connection = data[0]
        elif event == _MTU_EXCHANGED:
            self._payload = data[1] - 3
        elif event == _DISCONNECTED:
            self._connection = None
            self._advertise()

    def _advertise(self) -> None:
        self._ble.gap_advertise(_ADVERTISING_US, self._advertisement, resp_data=self._response)
