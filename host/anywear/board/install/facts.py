"""What a board says about itself, and what follows for the files that it gets."""

from dataclasses import dataclass

from anywear.board.install.precompile import ARCHITECTURES, compiler_version
from anywear.board.link.repl import Repl
from anywear.support.errors import AnywearError

OLDEST_MICROPYTHON = (1, 19, 0)


@dataclass(frozen=True)
class Form:
    """How modules are installed."""

    compiled: bool
    viper: bool
    architecture: str = ""

    def __str__(self) -> str:
        if self.compiled:
            return f"precompiled for {self.architecture}" if self.viper else "precompiled bytecode"
        return "source with native kernels" if self.viper else "source"


PLAIN_SOURCE = Form(compiled=False, viper=False)


@dataclass(frozen=True)
class Facts:
    name: str
    version: tuple[int, int, int]
    machine: str
    mpy: int  # sys.implementation._mpy
    viper: bool  # whether a trial kernel gave the right answer
    hertz: int
    heap_bytes: int
    block_bytes: int
    free_bytes: int

    @property
    def release(self) -> str:
        return ".".join(map(str, self.version))

    @property
    def architecture(self) -> str:
        index = self.mpy >> 10 & 15
        return ARCHITECTURES[index] if index < len(ARCHITECTURES) else ""

    def best_form(self) -> Form:
        """Bytecode loads under any sub-version of its format; native code needs the same one."""
        version, sub_version = compiler_version()
        if self.mpy & 0xFF != version:
            return Form(compiled=False, viper=self.viper)
        if not self.viper:
            return Form(compiled=True, viper=False)
        matches = self.mpy >> 8 & 3 == sub_version and bool(self.architecture)
        return Form(compiled=matches, viper=True, architecture=self.architecture)

    def require_supported(self) -> None:
        if self.name != "micropython" or self.version < OLDEST_MICROPYTHON:
            raise AnywearError(
                f"The board runs {self.name} {self.release}, and anywear needs MicroPython 1.19 "
                "or later. Install a current release from micropython.org/download."
            )


def ask_facts(repl: Repl) -> Facts:
    return Facts(**repl.call("facts"))
