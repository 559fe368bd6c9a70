"""Reads a board's messages, across resets and replugs."""

import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Self

from mpremote.transport_serial import SerialTransport

from anywear.board.link.messages import Decoder, Message
from anywear.board.link.ports import close_port, find_port, open_port
from anywear.support.errors import AnywearError

_TICK_SECONDS = 0.02
_CHUNK_BYTES = 4096
_RETRY_SECONDS = 0.25


class Listener:
    """Endless. Adds `:disconnected`, `:reconnected`, and `:idle` whenever nothing arrives.

    Without a port's name it finds the board anew each time, since a replug may rename it.
    """

    def __init__(self, port: str | None, transport: SerialTransport | None = None) -> None:
        self._given_port = port
        self.transport: SerialTransport | None = transport or open_port(port or find_port())
        self.port: str = self.transport.device_name
        self.decoder = Decoder()
        self.was_reset = False  # by us, so that a dropped port is no surprise
        self._borrowed = transport

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.transport and self.transport is not self._borrowed:
            close_port(self.transport)

    def __iter__(self) -> Iterator[Message]:
        connected = True
        while True:
            data = self._read()
            if data and not connected:
                connected = True
                yield Message(":reconnected")
            elif connected and not self.transport:
                connected = False
                yield Message(":disconnected")
            yield from self.decoder.feed(data) if data else [Message(":idle")]

    def send(self, data: bytes) -> None:
        if self.transport:
            with suppress(OSError):  # the next read will notice
                self.transport.serial.write(data)

    def _read(self) -> bytes:
        if not self.transport:
            time.sleep(_RETRY_SECONDS)
            with suppress(AnywearError):
                self.transport = open_port(self._given_port or find_port())
            return b""
        line = self.transport.serial
        try:
            # A read that waits for more would drop what it has if the port goes meanwhile.
            if line.timeout != 0:
                line.timeout = 0
            data = bytes(line.read(_CHUNK_BYTES))
        except OSError:
            close_port(self.transport)
            self.transport = None
            return b""
        if not data:
            time.sleep(_TICK_SECONDS)
        return data
