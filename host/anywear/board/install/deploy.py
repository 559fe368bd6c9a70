"""Installs the firmware and a model, and proves that they run."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from anywear.board.install.bundle import MAIN, stock_main
from anywear.board.install.facts import Facts, Form, ask_facts
from anywear.board.install.installer import Installer
from anywear.board.install.precompile import can_compile
from anywear.board.install.presets import Settings, only_chip, settle, with_emg_pins
from anywear.board.install.update import LEAST_FREE_BYTES, carry_out, plan
from anywear.board.link import advice
from anywear.board.link.listener import Listener
from anywear.board.link.repl import Repl
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_device import MODEL_PATH, paths

if TYPE_CHECKING:
    from anywear.model import Model

_EMG_TABLE = "signs.emg"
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
        form = _form(facts, source)
        _require_fit(model, facts, form)
        installer = Installer(repl, facts)
        settled = settle(installer.stored_settings(), facts.machine, board, settings or Settings())
        if _EMG_TABLE in model.tables:
            settled = with_emg_pins(settled, facts.machine, model.tables[_EMG_TABLE][1])
        stock = _wants_stock_main(repl, installer, replace_main)
        chips = (only_chip(facts.machine),)
        form = carry_out(installer, plan(installer, [model], form, chips)).form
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
    if MODEL_PATH not in installer.present:  # a model may depend on the firmware that it came with
        chips = (only_chip(facts.machine),)
        carry_out(installer, plan(installer, [None], _form(facts, False), chips))
    installer.put({paths.SETTINGS: settled.to_bytes()})
    return installer


def _form(facts: Facts, source: bool) -> Form:
    if not source and not can_compile():
        feedback.warn(
            "mpy-cross does not run on this computer, so the board gets source, which takes more "
            "memory and starts more slowly. `pip install --force-reinstall mpy-cross` may mend it."
        )
    return replace(facts.best_form(), compiled=False) if source else facts.best_form()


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
