"""Reads a board's messages, across resets and replugs."""

import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Self

from mpremote.transport_serial import SerialTransport

from anywear.board.link.messages import Decoder, Message
from anywear.board.link.ports import READ_SECONDS, Device, close_port, find_port, open_port
from anywear.support.errors import AnywearError

_TICK_SECONDS = 0.02
_CHUNK_BYTES = 4096
_RETRY_SECONDS = 0.25
_BACKLOG_SECONDS = 0.3


class Source:
    """Endless. Adds `:disconnected`, `:reconnected`, and `:idle` whenever nothing arrives."""

    def __init__(self, port: str) -> None:
        self.port = port
        self.decoder = Decoder()
        self.was_reset = False  # by us, so that a dropped port is no surprise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[Message]:
        connected = True
        while True:
            data = self.read()
            if data and not connected:
                connected = True
                yield Message(":reconnected")
            elif data is None and connected:
                connected = False
                yield Message(":disconnected")
            yield from self.decoder.feed(data) if data else [Message(":idle")]

    def read(self) -> bytes | None:
        """What has arrived, after a short wait for it; None if the board has gone."""
        raise NotImplementedError

    def send(self, data: bytes) -> None:
        """Type this at the board, where that can be done."""

    def close(self) -> None:
        raise NotImplementedError


class Listener(Source):
    """On a serial port. A replug may rename it, so it follows the device, and no other.

    `device` is the one behind a borrowed `transport`, as it was before any reset.
    """

    def __init__(
        self,
        port: str | None,
        transport: SerialTransport | None = None,
        device: Device | None = None,
    ) -> None:
        self.transport: SerialTransport | None = transport or open_port(port or find_port())
        super().__init__(self.transport.device_name)
        self._device = device or Device.at(self.port)
        self._borrowed = transport
        if not transport:
            self._skip_backlog()

    def close(self) -> None:
        if self.transport and self.transport is not self._borrowed:
            close_port(self.transport)

    def send(self, data: bytes) -> None:
        if self.transport:
            with suppress(OSError):  # the next read will notice
                self.transport.serial.write(data)

    def read(self) -> bytes | None:
        if not self.transport:
            self._reconnect()
            return None
        line = self.transport.serial
        try:
            # A read that waits for more would drop what it has if the port goes meanwhile.
            if line.timeout != 0:
                line.timeout = 0
            data = bytes(line.read(_CHUNK_BYTES))
        except OSError:
            close_port(self.transport)
            self.transport = None
            return None
        if not data:
            time.sleep(_TICK_SECONDS)
        return data

    def _reconnect(self) -> None:
        time.sleep(_RETRY_SECONDS)
        with suppress(AnywearError):
            if port := self._device.port():
                self.transport = open_port(port)
                # What a board has said since our own reset is news.
                if not self.was_reset or self.decoder.has_heard:
                    self._skip_backlog()

    def _skip_backlog(self) -> None:
        """Native USB keeps scraps of what was written while the port was closed, and sends them."""
        deadline = time.monotonic() + _BACKLOG_SECONDS
        while self.transport and time.monotonic() < deadline:
            self.read()
        if self.transport:
            self.transport.serial.timeout = READ_SECONDS
