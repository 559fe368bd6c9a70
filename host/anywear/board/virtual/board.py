"""Joins the interpreter, the simulated hardware and the port, in a thread of their own."""

import math
import queue
import selectors
import socket
import struct
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Self

from anywear.board.virtual.chips import make_chip
from anywear.board.virtual.faults import FAULTS, Fault
from anywear.board.virtual.hardware import Hardware, Request
from anywear.board.virtual.interpreter import Interpreter, find_interpreter, prepare_flash
from anywear.board.virtual.motion import Motion, in_turn
from anywear.board.virtual.port import Port
from anywear.board.virtual.repl_mode import ReplMode
from anywear.board.virtual.wiring import WIRINGS, Wiring
from anywear.recordings import load
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError

_REQUEST = struct.Struct("<BiiHH")
_REPLY = struct.Struct("<Bq")
_INTERRUPTED, _VALUE_ERROR, _TYPE_ERROR = 255, 254, 253
_WAITS = (Request.TICKS, Request.SLEEP, Request.LIGHT_SLEEP)
_MOST_LAG_SECONDS = 0.1  # a board that has fallen further behind does not hurry to catch up
_SIGNAL_AFTER_SECONDS = 2.0
_START_SECONDS = 60


class VirtualBoard:
    """`with VirtualBoard(recording) as board:` serves a blank board at `board.port`.

    The replay starts from its beginning when firmware first starts the chip's FIFO after a reset.
    `speed` holds while the port is open and `idle_speed` otherwise; 1 is real time. `chip` is a
    name from `CHIPS`, or None for no sensor. `flash_image` is a file that keeps the board's files
    between runs; without `autostart`, its `main.py` waits for the first reset. `chip_options` are
    those of `chips.make_chip`. `micropython` is the version that it claims, and whose rules it has.
    """

    def __init__(
        self,
        recording: Recording | Path | str,
        chip: str | None = "lsm6dsox",
        *,
        speed: float = 1.0,
        idle_speed: float = 1.0,
        board: str | Wiring = "any",
        heap_kb: int = 190,
        flash_kb: int | None = None,
        flash_image: Path | None = None,
        first_ticks_ms: int = 0,
        tcp_port: int = 0,
        autostart: bool = True,
        micropython: str = "1.28.0",
        **chip_options: Any,
    ) -> None:
        find_interpreter()
        if not isinstance(recording, Recording):
            recording = in_turn(load(recording))
        self.speed, self.idle_speed = speed, idle_speed
        self._wiring = WIRINGS[board] if isinstance(board, str) else board
        self._micropython = micropython
        self._motion = Motion(recording)
        imu = make_chip(chip, self._motion, **chip_options) if chip else None
        version = tuple(map(int, micropython.split(".")))
        self.hardware = Hardware(imu, self._wiring, first_ticks_ms, version)
        self._heap_kb, self._tcp_port = heap_kb, tcp_port
        self._flash_kb = flash_kb or self._wiring.flash_kb
        self._image, self._autostart = flash_image, autostart
        self._calls: queue.SimpleQueue[tuple[Callable[[], object], Future]] = queue.SimpleQueue()
        self._up, self._ended = threading.Event(), threading.Event()
        self._stopping = self._clogged = self._is_deaf = self._is_off = False
        self._held_input = b""
        self._reply: bytes | None = None
        self._reply_due = self._typed_at = 0.0
        self._interruptible = self._booted = False

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="anywear-board-"))
            self.flash_image = prepare_flash(self._image or Path(folder, "flash"), self._flash_kb)
            self._port = Port(self._tcp_port, self._wiring.native_usb)
            stack.callback(self._port.close)
            self.port = self._port.url
            self._wake, self._woken = map(stack.enter_context, socket.socketpair())
            self._start(run_main=self._autostart)
            stack.callback(lambda: self._interpreter.close())
            self._thread = threading.Thread(target=self._serve, daemon=True)
            self._thread.start()
            stack.callback(self._stop)
            if not self._up.wait(_START_SECONDS) or self._stopping:
                said = self._repl.latest_output.decode(errors="replace").strip()
                raise AnywearError(
                    f"The virtual board did not start. Is its heap too small? {said}"
                )
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def wait(self) -> None:
        """Block for as long as the board serves."""
        self._ended.wait()

    def recording_time(self, board_seconds: float) -> float:
        """Where a result's `start` or `end` lies on the recording's own clock."""
        return self._motion.first_time + board_seconds % self._motion.loop_seconds

    def inject(self, kind: str, seconds: float = 0.0, at: float = -math.inf) -> None:
        """Plan one of `FAULTS`, `at` so many seconds into the replay, or as soon as possible."""
        if kind not in FAULTS:
            raise AnywearError(f"Unknown fault '{kind}'. Choose from: {', '.join(FAULTS)}.")
        self._call(lambda: self.hardware.faults.plan(Fault(kind, at, seconds)))

    def replay(self, recording: Recording) -> None:
        """Move the sensor by another recording from now on."""
        imu, motion = self.hardware.imu, Motion(recording)
        if imu:
            self._call(lambda: imu.move_by(motion))

    def press_reset(self) -> None:
        """The port stays open, as it does behind a USB-to-serial bridge."""
        self._call(self._hard_reset)

    def unplug(self) -> None:
        """Pull the cable. The board goes on, on a battery, unless it fails to hold its power."""

        def pull() -> None:
            self.hardware.usb.is_plugged = False
            self._check_cable()

        self._call(pull)

    def plug_in(self) -> None:
        def push() -> None:
            self.hardware.usb.plug_in(self.hardware.now)
            if self._is_off:
                self._hard_reset()

        self._call(push)

    def power_cycle(self) -> None:
        """Cut the power at once, whatever the board is doing, and restore it."""

        def cycle() -> None:
            self._port.drop()
            if self.hardware.imu:
                self.hardware.imu.power_cycle()
            self._hard_reset()

        self._call(cycle)

    def _call(self, action: Callable[[], object]) -> None:
        done: Future = Future()
        self._calls.put((action, done))
        self._wake.send(b".")
        done.result(_START_SECONDS)

    def _stop(self) -> None:
        self._stopping = True
        self._wake.send(b".")
        self._thread.join()

    def _start(self, run_main: bool) -> None:
        self._interpreter = Interpreter(
            self.flash_image, self._heap_kb, self._wiring, self._micropython, run_main
        )
        self._is_deaf = self._is_off = False
        self._reply, self._booted, self._clogged = None, False, False
        self._repl = ReplMode(raw=not run_main)
        self._held_input, self._reply_due = b"", 0.0
        if not run_main:
            self._interpreter.type(b"\x01")
        self.hardware.reset()

    def _restart(self, run_main: bool) -> None:
        self._interpreter.close()
        self._start(run_main)

    def _hard_reset(self) -> None:
        self._port.forget()
        self.hardware.hard_reset()
        self._restart(run_main=True)

    def _check_cable(self) -> None:
        if not self.hardware.usb.has_port:
            self._port.drop()
        self._is_off = not self.hardware.has_power

    def _serve(self) -> None:
        try:
            while not self._stopping:
                self._step()
        finally:
            self._stopping = True
            self._up.set()
            self._ended.set()

    def _step(self) -> None:
        port, interpreter = self._port, self._interpreter
        ready = self._wait_for_work()
        if interpreter.stdout in ready:
            self._forward_output()
        if port.client in ready or port.listener in ready:
            received = port.receive()
            self._held_input += b"" if self._is_deaf else received
        port.send()
        if port.listener in ready:
            is_cut = self.hardware.faults.active("cable", self.hardware.now)
            port.accept(self.hardware.usb.has_port and not is_cut)
        if self._held_input and self._booted and not self._repl.is_entering:
            interpreter.type(self._held_input)
            self._held_input, self._typed_at = b"", time.monotonic()
        if interpreter.channel in ready:
            self._answer()
        self._release_reply()
        if self._woken in ready:
            self._woken.recv(64)
            while not self._calls.empty():
                action, done = self._calls.get()
                done.set_result(action())

    def _wait_for_work(self) -> set[object]:
        port, interpreter, timeout = self._port, self._interpreter, None
        if self._reply is not None and not port.backed_up and not self._is_off:
            timeout = max(0.0, self._reply_due - time.monotonic())
        elif self._reply is None and interpreter.interrupt_waits():
            timeout = 0.2
            if time.monotonic() - self._typed_at > _SIGNAL_AFTER_SECONDS:
                interpreter.interrupt_by_signal()
        if (stale := port.seconds_to_stale_output) is not None:
            timeout = stale if timeout is None else min(timeout, stale)
        with selectors.PollSelector() as selector:
            for source in (port.listener, self._woken, interpreter.channel):
                selector.register(source, selectors.EVENT_READ)
            if not self._clogged:
                selector.register(interpreter.stdout, selectors.EVENT_READ)
            if port.client:
                writing = selectors.EVENT_WRITE if port.unsent else 0
                selector.register(port.client, selectors.EVENT_READ | writing)
            return {key.fileobj for key, _ in selector.select(timeout)}

    def _forward_output(self) -> None:
        output = self._repl.shown(self._interpreter.read_output())
        self._port.send(output, self.hardware.faults.active("noise", self.hardware.now))

    def _answer(self) -> None:
        channel, hardware = self._interpreter.channel, self.hardware
        try:
            kind, first, second, sent, size = _REQUEST.unpack(
                channel.recv(_REQUEST.size, socket.MSG_WAITALL)
            )
            data = channel.recv(sent, socket.MSG_WAITALL) if sent else b""
        except (struct.error, OSError):
            self._soft_reset()
            return
        if kind not in (Request.FLASH_WRITE, Request.FLASH_ERASE):  # as it formats while it boots
            self._booted = True
            self._up.set()
        began = hardware.now
        try:
            value = hardware.serve(kind, first, second, data, size)
            reply = _REPLY.pack(0, 0) + value if isinstance(value, bytes) else _REPLY.pack(0, value)
        except OSError as error:
            reply = _REPLY.pack(error.errno, 0)
        except (ValueError, TypeError) as error:
            reply = _REPLY.pack(_TYPE_ERROR if isinstance(error, TypeError) else _VALUE_ERROR, 0)
        speed = self.speed if self._port.client else self.idle_speed
        self._reply_due = max(self._reply_due, time.monotonic() - _MOST_LAG_SECONDS / speed)
        self._reply_due += (hardware.now - began) / speed
        self._reply, self._interruptible = reply, kind in _WAITS
        self._is_deaf = kind == Request.LIGHT_SLEEP and not self._wiring.native_usb
        self._apply_link_faults()
        if kind == Request.LIGHT_SLEEP:
            self._check_cable()
        elif kind == Request.RESET:
            self._forward_output()
            if self._wiring.native_usb and self._wiring.port != "virtual":
                self._port.drop()
            self._hard_reset()

    def _apply_link_faults(self) -> None:
        faults = self.hardware.faults
        if faults.take("unread") is not None:
            self._forward_output()
            self._interpreter.clog_output()
        self._clogged = faults.active("unread", self.hardware.now)
        if faults.take("cable") is not None:
            self._port.drop()
        if faults.take("reset") is not None:
            self._port.drop()
            self._hard_reset()

    def _soft_reset(self) -> None:
        """The Unix port exits where a board would restart. Only the raw REPL skips `main.py`."""
        self._forward_output()
        if not self._booted:
            self._stopping = True
            return
        self._port.send(b"MPY: soft reboot\r\n")
        typed_ahead = self._interpreter.unread_input() + self._held_input
        self._restart(run_main=not self._repl.is_raw)
        self._held_input = typed_ahead

    def _release_reply(self) -> None:
        if self._reply is None or self._is_off:
            return
        if self._interruptible and self._interpreter.interrupt_waits():
            self._interpreter.interrupt_delivered()
            self._reply, self._reply_due = _REPLY.pack(_INTERRUPTED, 0), time.monotonic()
        elif self._port.backed_up or self._reply_due - time.monotonic() > 1e-3:
            return
        with suppress(OSError):  # if the interpreter has gone, the channel will say so
            self._interpreter.channel.sendall(self._reply)
        self._reply, self._is_deaf = None, False
