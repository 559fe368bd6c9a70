"""The board's serial port, as a local TCP socket that pyserial opens by URL."""

import random
import socket
import time
from contextlib import suppress

from anywear.support.errors import AnywearError

_HOST = "127.0.0.1"
_STALE_AFTER_SECONDS = 0.01  # by when pyserial has made its flush
_DAMAGED_SHARE = 0.02
_BACKLOG_BYTES = 1 << 14
_PACKET_BYTES, _KEPT_BYTES = 64, 256


class Port:
    """One client at a time, like a real port.

    With none, a bridge loses the output. Native USB keeps its first packet and its last bytes,
    and sends them when the port opens.
    """

    def __init__(self, number: int, is_native: bool) -> None:
        self._is_native = is_native
        self.forget()
        try:
            self.listener = socket.create_server((_HOST, number))
        except OSError as error:
            raise AnywearError(f"Cannot serve on TCP port {number}: {error.strerror}.") from error
        self.url = f"socket://{_HOST}:{self.listener.getsockname()[1]}"
        self.client: socket.socket | None = None
        self.unsent = bytearray()
        self._random = random.Random(0)

    @property
    def backed_up(self) -> bool:
        return len(self.unsent) > _BACKLOG_BYTES

    @property
    def seconds_to_stale_output(self) -> float | None:
        due = self._stale_due
        return None if due is None or not self.client else max(0.0, due - time.monotonic())

    def forget(self) -> None:
        self._packet = self._kept = b""
        self._stale_due: float | None = None

    def accept(self, plugged_in: bool) -> None:
        with suppress(OSError):
            client = self.listener.accept()[0]
            if self.client or not plugged_in:
                client.close()
                return
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            client.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _BACKLOG_BYTES)
            client.setblocking(False)
            self.client = client
            self._stale_due = time.monotonic() + _STALE_AFTER_SECONDS if self._packet else None

    def receive(self) -> bytes:
        """All that the client has sent. Notices if it has hung up."""
        received = b""
        while self.client and len(received) < 1 << 16:
            try:
                data = self.client.recv(1 << 16)
            except BlockingIOError:
                break
            except OSError:
                data = b""
            received += data
            if not data:
                self.drop()
        return received

    def send(self, data: bytes = b"", noisy: bool = False) -> None:
        if not self.client:
            if self._is_native and not self._packet:
                self._packet, data = data[:_PACKET_BYTES], data[_PACKET_BYTES:]
            self._kept = (self._kept + data * self._is_native)[-_KEPT_BYTES:]
            return
        if data or self.seconds_to_stale_output == 0:
            data = self._packet + self._kept + data
            self.forget()
        if noisy:
            draw = self._random
            data = bytes(draw.randrange(256) if draw.random() < _DAMAGED_SHARE else b for b in data)
        self.unsent += data
        try:
            del self.unsent[: self.client.send(self.unsent) if self.unsent else 0]
        except BlockingIOError:
            pass
        except OSError:
            self.unsent.clear()  # `receive` will see the hang-up, after any last input

    def drop(self) -> None:
        if self.client:
            self.client.close()
        self.client = None
        self.unsent.clear()

    def close(self) -> None:
        self.drop()
        self.listener.close()
