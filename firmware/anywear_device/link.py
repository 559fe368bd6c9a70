"""Sends protocol lines, and drops them rather than let an unread port hold up sampling."""

import sys
from time import ticks_diff, ticks_ms  # type: ignore[attr-defined]

from anywear_core.native import const
from anywear_core.protocol import SEQUENCE_MASK, encode, escape

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SLOW_WRITE_MS = const(400)  # USB ports give up after 500 ms
_QUIET_MS = const(10_000)


class Link:
    def __init__(self, stream: "Any" = None, patience_ms: int = 0) -> None:
        self._patience_ms = patience_ms
        self._stream: Any = stream or sys.stdout  # on a board it takes bytes too
        self.radio: Any = None  # a `radio.Radio`, which then gets each line too
        self._sequence = 0
        self._stalled_at: int | None = None
        self._poller = None
        self._poller_works = False  # some ports never call their output writable
        try:
            import select

            poller = select.poll()
            poller.register(self._stream, select.POLLOUT)
            self._poller = poller
        except Exception:
            pass

    def send(self, kind: str, fields: "str | bytes") -> None:
        """A dropped line still takes its sequence number, so that the host sees the loss."""
        sequence = self._sequence
        self._sequence = (sequence + 1) & SEQUENCE_MASK
        line = encode(sequence, kind, fields.encode() if isinstance(fields, str) else fields)
        if self.radio:
            self.radio.send(line)
        if self._poller:
            if self._poller.poll(self._patience_ms):
                self._poller_works = True
            elif self._poller_works:
                return
        began = ticks_ms()
        if self._stalled_at is not None and 0 <= ticks_diff(began, self._stalled_at) < _QUIET_MS:
            return
        self._stream.write(line)
        # Some ports always call themselves writable. There, a timeout is the sign of no reader.
        stalled = ticks_diff(ticks_ms(), began) > _SLOW_WRITE_MS
        self._stalled_at = began if stalled else None

    def fault(self, code: str, detail: str) -> None:
        self.send("fault", code + " " + escape(detail))
