"""Follows which REPL the interpreter is in. A board stays in its raw REPL across a soft reset."""

_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
_FRIENDLY_PROMPT = b">>> "


class ReplMode:
    """While a fresh interpreter is being put back in raw mode, its banner is hidden."""

    def __init__(self, raw: bool) -> None:
        self.is_raw = self.is_entering = raw
        self.latest_output = b""

    def shown(self, output: bytes) -> bytes:
        """What the host sees of this output."""
        recent = self.latest_output + output
        self.latest_output = recent[-100:]
        if self.is_entering:
            self.is_entering = not recent.endswith(_RAW_PROMPT)
            self.latest_output = recent[-100:] if self.is_entering else _RAW_PROMPT
            return b"" if self.is_entering else _RAW_PROMPT
        if (raw := recent.rfind(_RAW_PROMPT)) != (friendly := recent.rfind(_FRIENDLY_PROMPT)):
            self.is_raw = raw > friendly
        return output
