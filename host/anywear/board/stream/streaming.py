"""A board's results, with its troubles put into words."""

import re
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from urllib.parse import unquote

from anywear.board.link import advice
from anywear.board.link.listener import Listener, Source
from anywear.board.link.messages import Message
from anywear.board.link.ports import port_closed
from anywear.board.link.radio import SCHEME, RadioListener
from anywear.board.link.repl import Repl
from anywear.support import feedback
from anywear.support.errors import AnywearError

WAIT_SECONDS = 60.0

_RESULT = re.compile(r"(\d{1,15}) (\d{1,15}) (\d{1,3}) (.*)", re.DOTALL)
_NUDGE_SECONDS = 0.5
_SILENT_SECONDS = 25  # running firmware says something every 10 s
_SENSOR_TRIES = 15
_PROMPT = b">>> "


@dataclass(frozen=True)
class Wearing:
    """What a board says of a window beside its label. docs/wearing.md explains each."""

    worn_at: str
    posture: str
    steps: int
    repetitions: int
    in_set: int
    motionless: bool


@dataclass(frozen=True)
class Result:
    start: float  # seconds since the board's first sample
    end: float
    label: str
    confidence: float  # 0 to 1
    is_event: bool
    boards: int = 0  # how many took part, in a fused stream
    wearing: Wearing | None = None  # not for an event, nor from the first release's firmware


def results(
    port: str | None = None,
    *,
    restart: bool = False,
    wait_seconds: float = WAIT_SECONDS,
    warn: Callable[[str], None] = feedback.warn,
) -> Generator[Result, None, None]:
    """Each result as it arrives. `restart` resets the board first, so that none is missed.

    The port "ble:NAME" is a board that was flashed for Bluetooth. A board that goes away is waited
    for, for `wait_seconds`. Close the generator to free the port.
    """
    with ExitStack() as stack:
        watch = Watch(listen(stack, port, restart), wait_seconds, warn)
        yield from filter(None, watch)


def listen(stack: ExitStack, port: str | None, restart: bool) -> Source:
    if port and port.startswith(SCHEME):
        if restart:
            raise AnywearError("--restart needs the cable: a board takes no orders over Bluetooth.")
        return stack.enter_context(RadioListener(port.removeprefix(SCHEME)))
    if not restart:
        return stack.enter_context(Listener(port))
    repl = stack.enter_context(Repl(port))
    repl.reset()
    return stack.enter_context(repl.listener())


def _wearing_in(values: dict[str, str]) -> Wearing | None:
    try:
        steps, total, in_set = (int(values[key]) for key in ("steps", "repetitions", "in_set"))
        motionless = values["motionless"] == "1"
        return Wearing(values["worn_at"], values["posture"], steps, total, in_set, motionless)
    except (KeyError, ValueError):
        return None


class Watch:
    """Yields each result, and None in between, so that a caller is never kept waiting long."""

    def __init__(self, listener: Source, wait_seconds: float, warn: Callable[[str], None]) -> None:
        self.connected = True
        self._listener, self._wait_seconds, self._warn = listener, wait_seconds, warn
        self._heard_at = time.monotonic()
        self._ever_heard = self._ever_sampled = self._nudged = self._woken = False
        self._faults: set[str] = set()  # reported, and not yet over
        self._sensor_tries = self._bus_errors = 0
        self._compass = "on"
        self._last_text = ""
        self._details: dict[str, str] = {}  # of the window whose label comes next

    def __iter__(self) -> Iterator[Result | None]:
        for message in self._listener:
            if message.kind.startswith(":"):
                self._on_link(message)
                yield None
            else:
                yield self._on_message(message)

    def is_gone_for(self, seconds: float) -> bool:
        least = _SILENT_SECONDS if self.connected else 0
        return time.monotonic() - self._heard_at > max(seconds, least)

    def _on_message(self, message: Message) -> Result | None:
        self._heard_at, self._ever_heard, self._nudged = time.monotonic(), True, False
        if message.kind in ("label", "event") and (parts := _RESULT.fullmatch(message.fields)):
            self._on_sampling()
            start, end, percent = map(int, parts.groups()[:3])
            label, is_event = unquote(parts[4]), message.kind == "event"
            details, self._details = self._details, {}
            wearing = _wearing_in(details) if details.get("end") == parts[2] else None
            return Result(start / 1000, end / 1000, label, percent / 100, is_event, 0, wearing)
        if message.kind == "wearing":
            self._details = message.values()
        elif message.kind == "fault":
            self._on_fault(*message.fault())
        elif message.kind == "status":
            self._on_status(message.values())
        elif message.kind == "recording" and "recording" not in self._faults:
            self._faults.add("recording")
            self._warn("The board is making an untethered recording. Labels follow when it ends.")
        elif message.kind == "sample":  # left so by a recording whose cable was pulled
            self._listener.send(b"\x03")
        return None

    def _on_sampling(self) -> None:
        self._ever_sampled, self._woken = True, False
        self._faults.clear()

    def _on_fault(self, code: str, detail: str) -> None:
        self._sensor_tries += code in advice.NO_SENSOR
        hopeless = code in advice.HOPELESS or self._sensor_tries >= _SENSOR_TRIES
        if code in advice.FATAL or (hopeless and not self._ever_sampled):
            raise AnywearError(advice.explain(code, detail))
        if code not in self._faults:
            self._faults.add(code)
            self._warn(advice.explain(code, detail))

    def _on_status(self, status: dict[str, str]) -> None:
        errors = int(status["bus_errors"]) if status.get("bus_errors", "").isdigit() else 0
        if self._faults & advice.NO_SENSOR:
            self._warn("The sensor is back.")
            self._faults -= advice.NO_SENSOR
        elif errors > self._bus_errors:
            self._warn(f"I2C errors so far: {errors}. Check the sensor's wires.")
        self._bus_errors, self._ever_sampled, self._woken = errors, True, False
        compass = status.get("mag", "off")
        if compass != self._compass and compass in ("disturbed", "lost"):
            self._warn(f"The magnetometer is {compass}, so the board runs on six axes for now.")
        self._compass = compass

    def _on_link(self, message: Message) -> None:
        port = self._listener.port
        expected = self._listener.was_reset and not self._ever_heard
        if message.kind == ":lost":
            self._warn(f"Lost or damaged serial lines: {message.fields}.")
        elif message.kind == ":restarted":
            self._warn("The board restarted, and its times start again from 0.")
        elif message.kind == ":text" and "Error" in message.fields:
            self._last_text = message.fields
        elif message.kind == ":disconnected":
            self.connected, self._heard_at = False, time.monotonic()
            if not expected:
                if not self._ever_heard:
                    raise port_closed(port)
                self._warn(f"Lost the connection to {port}. Waiting for the board to come back.")
        elif message.kind == ":reconnected":
            self.connected, self._heard_at = True, time.monotonic()
            if not expected:
                self._warn(f"Reconnected to {port}.")
        self._on_silence(time.monotonic() - self._heard_at)

    def _on_silence(self, seconds: float) -> None:
        """mpremote and Thonny leave a board at its prompt, with the firmware stopped."""
        listener = self._listener
        if listener.decoder.unfinished.endswith(_PROMPT):
            self._wake()
        elif seconds > _NUDGE_SECONDS and not self._nudged and not self._ever_sampled:
            self._nudged = True
            listener.send(b"\x02")  # either REPL answers with the prompt; a program ignores it
        elif not self._ever_heard and seconds > _SILENT_SECONDS:
            raise AnywearError(
                f"Nothing on {listener.port} speaks anywear's protocol. Run `anywear flash`. "
                "A main.py of your own sends labels only if its Tracker has a Link."
            )
        elif self._ever_heard and self.is_gone_for(self._wait_seconds):
            raise AnywearError(
                f"The board on {listener.port} has been gone for {seconds:.0f} s. Check its "
                + ("battery and range." if listener.port.startswith(SCHEME) else "cable.")
            )

    def _wake(self) -> None:
        if self._woken:
            said = f" It said: {self._last_text}." if self._last_text else ""
            raise AnywearError(f"The board runs no anywear firmware.{said} Run `anywear flash`.")
        self._woken = True
        self._listener.decoder.unfinished = b""
        self._listener.send(b"\x04")
