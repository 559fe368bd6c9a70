"""Installs the firmware and a model, and proves that they run."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from anywear.board.install.bundle import MAIN, PACKAGES, library, stock_main
from anywear.board.install.facts import PLAIN_SOURCE, Facts, Form, ask_facts
from anywear.board.install.installer import Installer
from anywear.board.install.presets import Settings, settle, with_emg_pins
from anywear.board.link import advice
from anywear.board.link.listener import Listener
from anywear.board.link.repl import Repl
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_device import MODEL_PATH, paths

if TYPE_CHECKING:
    from anywear.model import Model

_EMG_TABLE = "signs.emg"
_NEW_MODEL = f"{paths.FOLDER}/model.new"
LEAST_FREE_BYTES = 8 * 1024  # with the model loaded: the probe and a driver are still to come
_INSTRUCTIONS_PER_CYCLE = 0.6  # a Pico's
_BYTECODE_SLOWDOWN = 20
_ANSWER_SECONDS = 40
_MOST_MAIN_BYTES = 1 << 16


@dataclass(frozen=True)
class Flashed:
    port: str
    facts: Facts
    form: Form
    chip: str = ""  # empty if the sensor did not answer, or a user's own main.py runs


def flash(
    model: "Model",
    port: str | None = None,
    *,
    board: str | None = None,
    settings: Settings | None = None,
    source: bool = False,
    replace_main: bool | Callable[[], bool] | None = None,
) -> Flashed:
    """Install or update, self-test, and reset. The old model stays until the new one has passed.

    `board` names a preset, and `settings` overrides its pins. `replace_main` says, or asks, what
    becomes of a `main.py` that is not ours; it is kept under another name if it is replaced.
    """
    with Repl(port) as repl:
        facts = ask_facts(repl)
        facts.require_supported()
        form = replace(facts.best_form(), compiled=False) if source else facts.best_form()
        _require_fit(model, facts, form)
        installer = Installer(repl, facts)
        settled = settle(installer.stored_settings(), facts.machine, board, settings or Settings())
        if _EMG_TABLE in model.tables:
            settled = with_emg_pins(settled, facts.machine, model.tables[_EMG_TABLE][1])
        stock = _wants_stock_main(repl, installer, replace_main)
        form = _install(repl, installer, model, form, facts.machine)
        if stock and installer.has_foreign_main():
            installer.set_aside(MAIN)
        installer.put(
            {paths.SETTINGS: settled.to_bytes()} | ({MAIN: stock_main()} if stock else {})
        )
        if model.axes > 6 and "mag" not in installer.calibration:
            feedback.warn(advice.UNCALIBRATED_COMPASS)
        repl.reset()
        return Flashed(repl.port, facts, form, _await_firmware(repl) if stock else "")


def prepare(repl: Repl, board: str | None, settings: Settings | None) -> Installer:
    """Make a board ready to send samples. A blank one gets the firmware, without a model."""
    facts = ask_facts(repl)
    facts.require_supported()
    installer = Installer(repl, facts)
    settled = settle(installer.stored_settings(), facts.machine, board, settings or Settings())
    files = {paths.SETTINGS: settled.to_bytes()}
    if MODEL_PATH not in installer.present:  # a model may depend on the firmware that it came with
        files |= library(None, facts.best_form(), facts.machine)
    installer.put(files)
    return installer


def _require_fit(model: "Model", facts: Facts, form: Form) -> None:
    needed = model.cost.ram_bytes + LEAST_FREE_BYTES
    if needed > facts.heap_bytes:
        raise AnywearError(
            f"The model does not fit the board's memory: with the firmware it needs "
            f"{needed // 1024} KB, and the board has {facts.heap_bytes // 1024} KB. "
            f"{advice.SMALLER_MODEL}"
        )
    if not facts.hertz or facts.architecture == "x64":
        return
    share = model.cost.m0_instructions_per_second / (facts.hertz * _INSTRUCTIONS_PER_CYCLE)
    if share > 1:
        raise AnywearError(
            f"The model needs about {share:.0%} of this board's processor, so it could not keep "
            f"up. {advice.SMALLER_MODEL}"
        )
    if not form.viper:
        feedback.warn(
            "This MicroPython build has no native emitter. As bytecode the model needs roughly "
            f"{share * _BYTECODE_SLOWDOWN:.0%} of the processor."
        )


def _wants_stock_main(
    repl: Repl, installer: Installer, replace_main: bool | Callable[[], bool] | None
) -> bool:
    if isinstance(replace_main, bool):
        return replace_main or not installer.has_foreign_main()
    if not installer.has_foreign_main():
        return True
    if installer.present[MAIN][0] < _MOST_MAIN_BYTES and b"anywear_device" in repl.read(MAIN):
        feedback.note("Your main.py uses anywear, so it stays; --replace-main brings back ours.")
        return False
    if replace_main is None:
        raise AnywearError(
            "The board has a main.py that is not anywear's. Use --replace-main to set it aside "
            "under another name, or --keep-main to install only the library and the model."
        )
    return replace_main()


def _install(repl: Repl, installer: Installer, model: "Model", best: Form, machine: str) -> Form:
    content = model.device_bytes()
    path = MODEL_PATH if installer.has(MODEL_PATH, content) else _NEW_MODEL
    form = best
    while True:
        files = library(model, form, machine)
        installer.put(files | {path: content})
        code, detail = repl.call("self_test", path)
        if not code and detail >= LEAST_FREE_BYTES:
            break
        # Bytecode that loads computes what its source does.
        may_help = (code == "crash" and form != PLAIN_SOURCE) or (
            code == "self-test" and form.viper
        )
        if not may_help:
            installer.remove(_NEW_MODEL)
            installer.put(library(model, best, machine))  # for the old model
            raise AnywearError(advice.explain_refusal(code or "memory", str(detail)))
        feedback.warn(f"The board could not run the {form} ({detail}). Trying plain source.")
        form = PLAIN_SOURCE
    if path != MODEL_PATH:
        installer.move(path, MODEL_PATH)
    unused = [path for path in installer.present if path.startswith(PACKAGES) and path not in files]
    installer.remove(*filter(installer.is_ours, unused))
    return form


def _await_firmware(repl: Repl) -> str:
    """The chip's name. The firmware reaches its sensor only after its own self-test."""
    deadline = time.monotonic() + _ANSWER_SECONDS
    with Listener(repl.given_port, repl.transport) as listener:
        for message in listener:
            if message.kind == "status":
                return message.values().get("chip", "")
            if message.kind == "recording":
                feedback.note("The board is making the untethered recording that was asked for.")
                return ""
            if message.kind == "fault":
                code, detail = message.fault()
                if code in advice.FATAL:
                    raise AnywearError(advice.explain(code, detail))
                feedback.warn(advice.explain(code, detail))
                if code in advice.NO_SENSOR:
                    return ""
            if time.monotonic() > deadline:
                break
    raise AnywearError(
        "The model is installed and passed its self-test, but the board did not answer after its "
        "reset. Unplug it, plug it in again, and run `anywear doctor`."
    )
