"""Writes the table of boards in docs/boards.md, with the room that each has left.

A virtual board runs bytecode, which is smaller than a real board's native code. So here each gets
the files of its real processor, in its own file system, and does not run them.
"""

import re
from pathlib import Path

import numpy as np

from anywear.board.install.bundle import MAIN, loader_files, stock_main
from anywear.board.install.deploy import plan_for
from anywear.board.install.facts import OLDEST_MICROPYTHON, OLDEST_ON_NRF, Form, ask_facts
from anywear.board.install.installer import Installer
from anywear.board.install.presets import BOARDS, PRESETS
from anywear.board.install.search import Search
from anywear.board.install.update import Update
from anywear.board.link.repl import Repl
from anywear.board.virtual import WIRINGS, VirtualBoard
from anywear.model import Model, load_model
from anywear.recordings.recording import Recording
from anywear.support.files import write_atomically
from anywear_device import paths
from anywear_tools.markdown import table

PAGE = Path(__file__).parents[2] / "docs/boards.md"

_HEADER = ("`--board`", "Sensor", "SDA, SCL", "Least MicroPython", "Room left", "Tested")
_ARCHITECTURES = {"rp2": "armv6m", "nrf": "armv7emsp", "stm32": "armv7emsp", "esp32": "xtensawin"}
_ONLY_COMPILED = "xtensawin"
# Before 1.21, a Pyboard has no room without `deflate`, and an ESP32's heap is only 110 KB.
_OLDEST = {"nrf": OLDEST_ON_NRF, "stm32": (1, 21), "esp32": (1, 21)}
_AT_REST = Recording(np.arange(100) / 50, np.tile([0, 0, 9.81], (100, 1)))


def architecture_of(preset: str) -> str:
    return "rv32imc" if preset == "esp32-c3" else _ARCHITECTURES[WIRINGS[preset].port]


def install(preset: str, model: Model) -> tuple[Update, int]:
    """What `flash` would put on a blank board of this kind, and the bytes that are then free."""
    wiring, settings = WIRINGS[preset], PRESETS[preset]
    form = Form(compiled=True, viper=True, architecture=architecture_of(preset))
    with (
        VirtualBoard(_AT_REST, board=preset, speed=10_000) as board,
        Repl(board.port) as repl,
    ):
        installer = Installer(repl, ask_facts(repl))
        update = plan_for(installer, model, form, Search(settings, wiring.chip), diary=True)
        small = {MAIN: stock_main(), paths.SETTINGS: settings.to_bytes()}
        installer.put(update.files() | loader_files() | small)
        return update, Installer(repl, ask_facts(repl)).free_bytes


def cells(preset: str, room: str) -> list[str]:
    wiring, settings = WIRINGS[preset], PRESETS[preset]
    native = "only compiled" if architecture_of(preset) == _ONLY_COMPILED else "run"
    return [
        f"`{preset}`",
        " or ".join(BOARDS[preset].chips) or "A breakout",
        f"{settings.sda or wiring.sda}, {settings.scl or wiring.scl}",
        "{}.{}".format(*_OLDEST.get(wiring.port, OLDEST_MICROPYTHON)),
        room,
        f"Virtual; native code {native}",
    ]


def main() -> None:
    model, rows = load_model(), []
    for preset in PRESETS:
        update, free = install(preset, model)
        rows.append(
            cells(preset, f"{free // 1024:,} KB" + "; labels alone" * update.trim.labels_alone)
        )
    text = table(_HEADER, rows)
    old = re.compile(rf"^\| {_HEADER[0]} .*?(?=\n\n)", re.MULTILINE | re.DOTALL)
    write_atomically(PAGE, old.sub(text, PAGE.read_text(encoding="utf-8"), 1).encode())
    print(text)


if __name__ == "__main__":
    main()
