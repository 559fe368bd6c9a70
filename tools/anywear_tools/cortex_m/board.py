"""Starts one bench board under QEMU and talks to its raw REPL."""

import importlib.util
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import Self

from anywear.board.install.precompile import precompile
from anywear.support.errors import AnywearError
from anywear_tools.cortex_m.build import ESP_CPUS, TOOLS, firmware

DEFAULT_HEAP_KB = 190  # what a Pico leaves to Python
MIN_HEAP_KB, MAX_HEAP_KB = 4, 3800

_MACHINES = {"m0": "mps2-an385", "m4f": "mps2-an386"}
_ARCHITECTURES = {"m0": "armv6m", "m4f": "armv7emsp", "rv32": "rv32imc", "xtensa": "xtensa"}
_USER_MODE_OPTIONS = {"rv32": [], "xtensa": ["-cpu", "lx106", "-xtensa-abi-call0"]}
_HEAP_BYTES_ADDRESS = 0x20000000  # port/arm/memory.ld

_ENTER_RAW_REPL, _INTERRUPT, _END = b"\x01", b"\x03", b"\x04"
_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
_HARD_FAULT = b"\r\nHARD FAULT\r\n"
_PROMPT_SECONDS = 60


class BoardError(AnywearError):
    """Code failed on the board. The message holds the board's traceback."""


class CortexM:
    """A blank board, which runs for the length of a `with` block.

    Between calls its port is free for mpremote or `anywear flash`.
    """

    def __init__(self, cpu: str = "m0", heap_kb: float = DEFAULT_HEAP_KB) -> None:
        if not MIN_HEAP_KB <= heap_kb <= MAX_HEAP_KB:
            raise AnywearError(f"The heap must be between {MIN_HEAP_KB} and {MAX_HEAP_KB} KB.")
        self._firmware = firmware(cpu)
        self.cpu = cpu
        self.heap_kb = heap_kb
        self.architecture = _ARCHITECTURES[cpu]

    def __enter__(self) -> Self:
        with ExitStack() as stack, socket.create_server(("127.0.0.1", 0)) as listener:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            self._transfer = folder / "transfer"  # port/board.h
            self._address = listener.getsockname()
            self._transfer.write_bytes(round(self.heap_kb * 1024).to_bytes(4, "little"))
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._qemu = subprocess.Popen(
                self._command(listener.fileno()),
                cwd=folder,
                stdin=listener.fileno() if self.cpu in ESP_CPUS else subprocess.DEVNULL,
                stderr=stack.enter_context((folder / "log").open("wb")),
                pass_fds=[listener.fileno()],
            )
            stack.callback(self._qemu.wait)
            stack.callback(self._qemu.kill)
            if self.cpu in ESP_CPUS:  # it must read its heap's size before that file is used again
                self.run("")
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._cleanup.close()

    @property
    def port(self) -> str:
        """A pyserial URL."""
        return "socket://{}:{}".format(*self._address)

    def run(self, code: str, timeout: float = 120) -> str:
        """Run code and return what it printed. Globals and imports stay until `reset`."""
        with self._raw_repl() as link:
            link.sendall((code or "pass").encode() + _END)
            reply = self._read_until(link, _END + b">", timeout)
        text = reply.decode(errors="replace").replace("\r\n", "\n")
        output, traceback, _ = text.removeprefix("OK").rsplit(_END.decode(), 2)
        if traceback:
            raise BoardError(f"On the {self.cpu} bench board:\n{output[-2000:]}{traceback}")
        return output

    def reset(self) -> None:
        """Start again with an empty heap, without running main.py. Files stay."""
        with self._raw_repl() as link:
            link.sendall(_END)
            self._read_until(link, b"soft reboot\r\n" + _RAW_PROMPT, _PROMPT_SECONDS)

    def put(self, files: Mapping[str, bytes]) -> None:
        """Write files, and the folders that they need. The disk holds 16 MB."""
        folders = {folder for path in files for folder in PurePosixPath(path).parents[:-1]}
        for folder in sorted(folders):
            self.run(f"try: __import__('os').mkdir({str(folder)!r})\nexcept OSError: pass")
        for path, content in files.items():
            self._transfer.write_bytes(content)
            self.run(f"__import__('bench').receive({path!r}, {len(content)})")

    def get(self, path: str) -> bytes:
        self.run(f"__import__('bench').send({path!r})")
        return self._transfer.read_bytes()

    def install(self, module_names: Iterable[str]) -> None:
        """Put modules and their parent packages in /lib, precompiled, and reset the board."""
        parts = [name.split(".") for name in module_names]
        names = {".".join(part[: depth + 1]) for part in parts for depth in range(len(part))}
        self.put(dict(self._precompiled(name) for name in sorted(names)))
        self.reset()

    def wait(self) -> None:
        """Block until the emulator ends."""
        self._qemu.wait()

    def _precompiled(self, module_name: str) -> tuple[str, bytes]:
        spec = importlib.util.find_spec(module_name)
        if spec is None or spec.origin is None:
            raise AnywearError(f"There is no module {module_name} to install.")
        stem = module_name.replace(".", "/")
        if spec.submodule_search_locations is not None:
            stem += "/__init__"
        source = Path(spec.origin).read_text(encoding="utf-8")
        return f"lib/{stem}.mpy", precompile(source, f"{stem}.py", self.architecture)

    def _command(self, listener: int) -> list[str]:
        if self.cpu in ESP_CPUS:  # port/hosted/linux.c
            return [TOOLS[self.cpu].emulator, *_USER_MODE_OPTIONS[self.cpu], str(self._firmware)]
        heap_bytes = round(self.heap_kb * 1024)
        return [
            "qemu-system-arm", "-machine", _MACHINES[self.cpu], "-kernel", str(self._firmware),
            "-display", "none", "-monitor", "none", "-nic", "none", "-semihosting",
            "-icount", "shift=7",  # port/arm/clock.c
            "-device", f"loader,addr={_HEAP_BYTES_ADDRESS},data={heap_bytes},data-len=4",
            "-chardev", f"socket,id=uart,fd={listener},server=on,wait=off,nodelay=on",
            "-serial", "chardev:uart",
        ]  # fmt: skip

    @contextmanager
    def _raw_repl(self) -> Iterator[socket.socket]:
        try:
            with socket.create_connection(self._address, _PROMPT_SECONDS) as link:
                link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                link.sendall(_INTERRUPT + _ENTER_RAW_REPL)
                self._read_until(link, _RAW_PROMPT, _PROMPT_SECONDS)
                yield link
        except ConnectionError:
            log = self._transfer.with_name("log").read_text(errors="replace")
            raise BoardError(f"QEMU has stopped:\n{log}") from None

    def _read_until(self, link: socket.socket, ending: bytes, timeout: float) -> bytearray:
        received = bytearray()
        deadline = time.monotonic() + timeout
        while not received.endswith(ending):
            if received.endswith(_HARD_FAULT):
                raise BoardError(f"The {self.cpu} bench board crashed: {bytes(received[-500:])!r}")
            link.settimeout(max(deadline - time.monotonic(), 0.001))
            try:
                chunk = link.recv(1 << 16)
            except TimeoutError:
                chunk = None
            if chunk is None or time.monotonic() > deadline:
                raise BoardError(
                    f"The {self.cpu} bench board did not finish in {timeout:g} s. "
                    f"It last sent {bytes(received[-500:])!r}"
                )
            if not chunk:
                raise ConnectionResetError
            received += chunk
        return received
