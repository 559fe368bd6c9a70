"""A session on a board's raw REPL, through mpremote."""

import ast
import io
import struct
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import Any, Self

from mpremote.transport import TransportError, TransportExecError

from anywear.board.link.listener import Listener
from anywear.board.link.ports import (
    READ_SECONDS,
    Device,
    close_port,
    find_port,
    open_port,
    port_closed,
)
from anywear.support.errors import AnywearError

_ENTRY_SECONDS = (2, 5, 10)  # a board that resets when its port opens misses the first Ctrl-C
_WAKE_SECONDS, _KNOCK_SECONDS = 3, 0.002
_RUN_SECONDS = 120
_QUIET_SECONDS = 0.1
_CHUNK_BYTES = 2048
_HELPERS = Path(__file__).with_name("on_board.py")


class BoardException(AnywearError):
    """Code raised an exception on the board."""

    def __init__(self, traceback: str) -> None:
        self.last_line = "".join(filter(str.isprintable, traceback.strip().rpartition("\n")[2]))
        if self.last_line.startswith("OSError") and self.last_line.endswith(("ENOSPC", " 28")):
            super().__init__("The board's flash is full. Collect or delete some of its files.")
        else:
            super().__init__(f"The board reported {self.last_line}. Run `anywear doctor`.")


class Repl:
    """Stops the board's program for the length of a `with` block, then starts it again.

    The functions of `on_board.py` are defined on the board. Unless it is `fresh`, what the program
    had in memory is still there.
    """

    def __init__(self, port: str | None, fresh: bool = True) -> None:
        self._fresh = fresh
        self.port = port or find_port()
        self._was_reset = False

    def __enter__(self) -> Self:
        self.transport = open_port(self.port)
        self._device = Device.at(self.port)
        try:
            self._enter()
            if not self._fresh:  # no soft reset has passed over the prompts of earlier tries
                self.interrupt()
            self.run(_HELPERS.read_text(encoding="utf-8"))
        except BaseException:
            close_port(self.transport)
            raise
        return self

    def __exit__(self, *_: object) -> None:
        if not self._was_reset:
            self.restart()
        close_port(self.transport)

    def run(self, code: str) -> bytes:
        with self._explained():
            output, error = self.transport.exec_raw(code, timeout=_RUN_SECONDS)
        if error:
            raise BoardException(error.decode(errors="replace"))
        return bytes(output)

    def call(self, function: str, *arguments: object) -> Any:
        """Call a function on the board. Its arguments and its result are literals."""
        output = self.run(f"print(repr({function}(*{arguments!a})))")
        with self._explained():
            return ast.literal_eval(output.decode().strip())

    def start(self, code: str) -> None:
        """Run code without waiting for its end."""
        with self._explained():
            self.transport.exec_raw_no_follow(code)

    def write(
        self, path: str, content: bytes, progress: Callable[[int, int], None] | None = None
    ) -> None:
        with self._explained():
            self.transport.fs_writefile(path, content, _CHUNK_BYTES, progress)

    def read(self, path: str, progress: Callable[[int, int], None] | None = None) -> bytes:
        with self._explained():
            return bytes(self.transport.fs_readfile(path, _CHUNK_BYTES // 2, progress))

    def interrupt(self) -> None:
        """Stop what `start` began."""
        line, deadline = self.transport.serial, time.monotonic() + READ_SECONDS
        with self._explained():
            line.write(b"\x03")
            line.timeout = _QUIET_SECONDS
            while line.read(1 << 16) and time.monotonic() < deadline:
                pass  # mpremote would read the backlog a byte at a time
            line.timeout = READ_SECONDS
            self.transport.enter_raw_repl(False, READ_SECONDS)

    def reset(self) -> None:
        """A real reset, which runs `main.py`. A board with native USB drops its port."""
        self.start("import machine, time; time.sleep_ms(20); machine.reset()")
        self._was_reset = True

    def restart(self) -> None:
        """A soft reset into `main.py`, which keeps the port open."""
        with suppress(OSError):
            self.transport.serial.write(b"\r\x03")
            time.sleep(0.1)
            self.transport.serial.write(b"\x02\x04")
        self._was_reset = True

    def listener(self) -> Listener:
        """For what the board says from now on, also after `reset` or `restart`."""
        listener = Listener(self.port, self.transport, self._device)
        listener.was_reset = self._was_reset
        return listener

    def _wake(self) -> None:
        """In light sleep a UART hears nothing, so knock until a moment in which it is awake."""
        line, heard, deadline = self.transport.serial, b"", time.monotonic() + _WAKE_SECONDS
        while b">>> " not in heard and time.monotonic() < deadline:
            line.write(b"\x03")
            time.sleep(_KNOCK_SECONDS)
            heard += line.read(line.in_waiting)

    def _enter(self) -> None:
        for attempt, seconds in enumerate(_ENTRY_SECONDS, 1):
            try:
                if attempt > 1:
                    self._wake()
                with redirect_stdout(io.StringIO()):
                    # The last try does without the soft reset, which some boards do not survive.
                    self.transport.enter_raw_repl(
                        self._fresh and attempt < len(_ENTRY_SECONDS), seconds
                    )
                return
            except TransportError:
                continue
            except OSError:
                raise port_closed(self.port) from None
        raise AnywearError(
            f"{self.port} does not answer as MicroPython does. Check that it is the board's port "
            "and that MicroPython is installed (micropython.org/download), then press reset."
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            with redirect_stdout(io.StringIO()):  # mpremote prints what it did not expect
                yield
        except TransportExecError as error:
            raise BoardException(error.error_output) from None
        except (TransportError, struct.error, SyntaxError, ValueError):
            raise AnywearError(
                f"The board on {self.port} stopped answering properly. Check the cable, and run "
                "the command again."
            ) from None
        except OSError as error:
            if isinstance(error.__context__, TransportExecError):
                raise BoardException(error.__context__.error_output) from None
            raise port_closed(self.port) from None
