"""What a board says about itself, and what follows for the files that it gets."""

import re
from dataclasses import dataclass

from anywear.board.install.precompile import ARCHITECTURES, compiler_version
from anywear.board.link.repl import Repl
from anywear.support.errors import AnywearError

OLDEST_MICROPYTHON = (1, 19)
OLDEST_ON_NRF = (1, 26)  # earlier ones call native code at the wrong address, or stop their clock

_FAMILIES = {
    "rp2": "RP2[0-9]{3}", "esp32": "ESP32", "esp8266": "ESP8266", "nrf": "NRF5", "stm32": "STM32",
    "mimxrt": "MIMXRT", "samd": "SAMD",
}  # fmt: skip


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
    flash_bytes: int = 0  # the file system's size
    mounted: str = ""  # how the file system describes itself, from MicroPython 1.25 on
    modules: tuple[str, ...] = ()  # which of the optional ones this build has
    usb_mode: str = ""  # an STM32's

    @property
    def family(self) -> str:
        return family_of(self.machine)

    @property
    def filesystem(self) -> str:
        is_usually_fat = self.family == "stm32" or re.search("Nano (RP2040|ESP32)", self.machine)
        return "FAT" if ("Fat" in self.mounted if self.mounted else is_usually_fat) else "littlefs"

    @property
    def shares_drive(self) -> bool:
        """Whether a computer mounts the board's files as a USB drive, and may write over them."""
        offers_drive = "MSC" in self.usb_mode or "Nano RP2040 Connect" in self.machine
        return offers_drive and self.filesystem == "FAT"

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
        if not version or self.mpy & 0xFF != version:
            return Form(compiled=False, viper=self.viper)
        if not self.viper:
            return Form(compiled=True, viper=False)
        matches = self.mpy >> 8 & 3 == sub_version and bool(self.architecture)
        return Form(compiled=matches, viper=True, architecture=self.architecture)

    def require_supported(self) -> None:
        oldest = OLDEST_ON_NRF if self.family == "nrf" else OLDEST_MICROPYTHON
        if self.name != "micropython" or self.version < oldest:
            raise AnywearError(
                f"The board runs {self.name} {self.release}, and on it anywear needs MicroPython "
                f"{oldest[0]}.{oldest[1]} or later. Install a current release from "
                "micropython.org/download."
            )
        if not self.block_bytes:
            raise AnywearError(
                "The board has no file system. Erase its flash and install MicroPython again, "
                "which makes one."
            )


def family_of(machine: str) -> str:
    """The MicroPython port, by its processor; empty for one that is not known."""
    return next((port for port, text in _FAMILIES.items() if re.search(text, machine, re.I)), "")


def ask_facts(repl: Repl) -> Facts:
    return Facts(**repl.call("facts"))
