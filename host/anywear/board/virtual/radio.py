"""The Bluetooth stack behind the board's `bluetooth` module, and the listener's end of its link."""

import errno
from collections import deque
from collections.abc import Callable
from enum import IntEnum

_LEAST_MTU = 23
_ADVERTISEMENT_BYTES = 31
_WRITTEN_BYTES = 20
_BUFFERS = 12  # notifications that may wait for the air
_CONNECTED, _DISCONNECTED, _WRITTEN, _MTU_EXCHANGED = 1, 2, 3, 21


class Call(IntEnum):
    """Kept in step with `runtime/board_bluetooth.py`."""

    MTU = 0
    ATTRIBUTE = 1
    ADVERTISE = 2
    NOTIFY = 3
    EVENT = 4
    DISCONNECT = 5
    READ = 6


class Radio:
    """A listener calls `connect`, `exchange_mtu`, `write` and `disconnect`, from any thread.

    It gets each notification through `on_notification`, and takes `packets_per_second` of them.
    """

    def __init__(self) -> None:
        self.packets_per_second = 100.0
        self.on_notification: Callable[[int, bytes], object] = lambda handle, data: None
        self.on_disconnection: Callable[[], object] = lambda: None
        self.is_connected = False
        self.reads = 0  # by the board, of what was written to it
        self.reset()

    def reset(self) -> None:
        self.disconnect()
        self.advertisement: tuple[bytes, bytes] | None = None  # and the scan response
        self.attributes: list[tuple[bytes, int]] = []  # UUID and flags; a service has none
        self._events: deque[int] = deque()
        self.offered_mtu = self._mtu = _LEAST_MTU
        self._written, self._waiting, self._emptied_at = b"", 0.0, 0.0

    def connect(self) -> None:
        if self.advertisement is None:
            raise ConnectionError("the board does not advertise")
        self.advertisement, self.is_connected, self._mtu = None, True, _LEAST_MTU
        self._events.append(_CONNECTED << 16)

    def disconnect(self) -> None:
        if self.is_connected:
            self.is_connected = False
            self._events.append(_DISCONNECTED << 16)
            self.on_disconnection()

    def exchange_mtu(self, wanted: int) -> None:
        self._mtu = min(wanted, self.offered_mtu)
        self._events.append(_MTU_EXCHANGED << 16 | self._mtu)

    def write(self, handle: int, data: bytes) -> None:
        self._written = data[:_WRITTEN_BYTES]
        self._events.append(_WRITTEN << 16 | handle)

    def serve(self, call: int, number: int, data: bytes, now: float) -> int | bytes:
        match call:
            case Call.MTU:
                self.offered_mtu = number
            case Call.ATTRIBUTE:
                self.attributes.append((data, number))
                return len(self.attributes)
            case Call.ADVERTISE:
                if max(number, len(data) - number) > _ADVERTISEMENT_BYTES:
                    raise OSError(errno.EINVAL, "too long")
                self.advertisement = (data[:number], data[number:]) if data else None
            case Call.NOTIFY:
                return self._notify(number, data, now)
            case Call.EVENT:
                return self._events.popleft() if self._events else 0
            case Call.DISCONNECT:
                self.disconnect()
            case Call.READ:
                self.reads += 1
                return self._written.ljust(_WRITTEN_BYTES, b"\0")
        return 0

    def _notify(self, handle: int, data: bytes, now: float) -> bool:
        """Whether there was a buffer for it. What is too long is cut, without a word."""
        if not self.is_connected:
            raise OSError(errno.ENOTCONN, "not connected")
        sent = (now - self._emptied_at) * self.packets_per_second
        self._waiting, self._emptied_at = max(0.0, self._waiting - sent), now
        if self._waiting + 1 > _BUFFERS:
            return False
        self._waiting += 1
        self.on_notification(handle, data[: self._mtu - 3])
        return True
