"""Turns the project's MicroPython source into what one kind of board runs best."""

import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import mpy_cross

from anywear.board.install.constants import inlined
from anywear.support.errors import AnywearError

# mpy-cross's names, in the order of the architecture field of `sys.implementation._mpy`.
ARCHITECTURES = (
    "", "x86", "x64", "armv6", "armv6m", "armv7m", "armv7em", "armv7emsp", "armv7emdp",
    "xtensa", "xtensawin", "rv32imc",
)  # fmt: skip


def runs_viper(architecture: str) -> bool:
    """On a 64-bit port viper reads a negative `ptr32` value as positive, so it gets bytecode."""
    return architecture in ARCHITECTURES and architecture not in ("", "x64")


def with_viper(source: str) -> str:
    source = inlined(source).replace(") -> None:", "):")  # viper takes type names only
    # The compiler knows these names itself, and importing them would take memory.
    source = re.sub(r"^from anywear_core\.native import .*$", "", source, flags=re.MULTILINE)
    return re.sub(r"^( *)@viper$", r"\1@micropython.viper", source, flags=re.MULTILINE)


@cache
def compiler_version() -> tuple[int, int]:
    """The version and sub-version of the `.mpy` format that mpy-cross emits; 0 if it cannot run."""
    try:
        banner = mpy_cross.run("--version", stdout=subprocess.PIPE).communicate()[0]
    except OSError:
        return 0, 0
    found = re.search(rb"mpy v(\d+)\.(\d+)", banner)
    return (int(found[1]), int(found[2])) if found else (0, 0)


def can_compile() -> bool:
    return compiler_version() != (0, 0)


@cache
def precompile(source: str, name: str, architecture: str, line_numbers: bool = True) -> bytes:
    """The `.mpy` file of a module, with native kernels where the architecture has them."""
    native = runs_viper(architecture)
    text = with_viper(source) if native else inlined(source)
    # The compiler drops a branch only if it can see that it is dead.
    text = text.replace("TYPE_CHECKING = False", "").replace("if TYPE_CHECKING:", "if False:")
    with tempfile.TemporaryDirectory() as folder:
        module, compiled = Path(folder, "module.py"), Path(folder, "module.mpy")
        module.write_text(text, encoding="utf-8")
        options = ["-O2" if line_numbers else "-O3", *[f"-march={architecture}"] * native]
        compiler = mpy_cross.run(
            *options, "-s", name, "-o", str(compiled), str(module), stderr=subprocess.PIPE
        )
        complaint = compiler.communicate()[1].decode(errors="replace")
        if compiler.returncode:
            raise AnywearError(f"mpy-cross could not compile {name}: {complaint.strip()}")
        return compiled.read_bytes()
