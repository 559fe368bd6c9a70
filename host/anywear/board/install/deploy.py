"""Installs the firmware and a model, and proves that they run."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from anywear.board.diary.switch import Switch, obstacle, set_switch
from anywear.board.install.bundle import MAIN, stock_main
from anywear.board.install.facts import Facts, Form, ask_facts
from anywear.board.install.installer import Installer
from anywear.board.install.options import with_bluetooth, with_sleep
from anywear.board.install.precompile import can_compile
from anywear.board.install.presets import Settings, board_of, settle, with_emg_pins
from anywear.board.install.search import Search, find_sensor
from anywear.board.install.update import LEAST_FREE_BYTES, Update, carry_out, plan
from anywear.board.link import advice
from anywear.board.link.repl import Repl
from anywear.board.record.samples import SampleStream
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_device import MODEL_PATH, paths

if TYPE_CHECKING:
    from anywear.model import Model

_EMG_TABLE = "signs.emg"
_INSTRUCTIONS_PER_CYCLE = 0.6  # a Pico's
_NRF_HERTZ = 64_000_000  # it does not say
_BYTECODE_SLOWDOWN = 20
_ANSWER_SECONDS = 40
_GRAVITY_SECONDS = 1
_MOST_MAIN_BYTES = 1 << 16
_LABELS_ALONE = (
    "Beside this model, the board's flash has no room for the code of steps, repetitions and "
    "posture, so it gives labels alone."
)
_GROWING_HEAP = "Install a current MicroPython, which leaves Python more of an ESP32's memory."
_FOLLOWS_STUBS = (1, 21)
_IMPORT_FIRST = (
    "Before MicroPython 1.21, your main.py needs the line `import anywear_device` above any other "
    "import of anywear's."
)
EJECT = (
    "This board shows its files as a USB drive. Eject that drive, or the computer may write over "
    "what is put there."
)


@dataclass(frozen=True)
class Flashed:
    port: str
    facts: Facts
    form: Form
    chip: str  # empty if the sensor did not answer, or a user's own main.py runs
    model: "Model" = field(repr=False)  # the one that was installed
    settings: Settings
    free_bytes: int  # of flash
    diary: Switch


def flash(
    model: "Model",
    port: str | None = None,
    *,
    board: str | None = None,
    settings: Settings | None = None,
    source: bool = False,
    replace_main: bool | Callable[[], bool] | None = None,
    ble: bool | str = False,
    low_power: bool = False,
    diary: bool = True,
    ask_to_eject: Callable[[str], None] = feedback.warn,
) -> Flashed:
    """Install or update, self-test, and reset. The old model stays until the new one has passed.

    On a sensor without a gyroscope, the built-in model hands over to its twin.
    `board` names a preset, and `settings` overrides its pins. `replace_main` says, or asks, what
    becomes of a `main.py` that is not ours; it is kept under another name if it is replaced.
    `ble` may be the name to advertise. It, `low_power` and `diary` hold until the next `flash`.
    """
    with Repl(port) as repl:
        installer, search = _survey(repl, board, settings, ask_to_eject)
        facts, form = installer.facts, _form(installer.facts, source)
        model = model.for_sensor(search.has_gyroscope)
        if model.axes > 3 and not search.has_gyroscope:
            raise AnywearError(advice.explain("no-gyroscope", search.chip))
        emg = model.tables[_EMG_TABLE][1] if _EMG_TABLE in model.tables else 0
        settled = with_bluetooth(replace(search.settings, sleep=""), repl, facts, ble)
        settled = with_sleep(settled, repl, facts, search.chip, emg > 0) if low_power else settled
        settled = with_emg_pins(settled, facts.machine, emg) if emg else settled
        _require_fit(model, facts, form)
        update = plan_for(installer, model, form, replace(search, settings=settled), diary)
        if update.trim.labels_alone:
            feedback.warn(_LABELS_ALONE)
        stock = _wants_stock_main(repl, installer, replace_main)
        if not stock and facts.version < _FOLLOWS_STUBS:
            feedback.warn(_IMPORT_FIRST)
        form = carry_out(installer, update).form
        installer.put(
            {paths.SETTINGS: settled.to_bytes()} | ({MAIN: stock_main()} if stock else {})
        )
        if search.chip:
            settled = _check_gravity(installer, settled, search.chip)
        if model.axes > 6 and "mag" not in installer.calibration:
            feedback.warn(advice.UNCALIBRATED_COMPASS)
        switch = set_switch(installer, diary, stock)
        repl.reset()
        status = _await_firmware(repl) if stock else {}
        switch.hear(status)
        chip = status.get("chip", "")
        return Flashed(repl.port, facts, form, chip, model, settled, installer.free_bytes, switch)


def prepare(repl: Repl, board: str | None, settings: Settings | None) -> Installer:
    """Make a board ready to send samples. A blank one gets the firmware, without a model."""
    installer, search = _survey(repl, board, settings, feedback.warn)
    facts = installer.facts
    if MODEL_PATH not in installer.present:  # a model may depend on the firmware that it came with
        bare = replace(search, settings=Settings())
        carry_out(installer, plan_for(installer, None, _form(facts, False), bare, diary=False))
    installer.put({paths.SETTINGS: search.settings.to_bytes()})
    return installer


def plan_for(
    installer: Installer, model: "Model | None", form: Form, search: Search, diary: bool
) -> Update:
    """A small board may go without the code that its sensor and settings leave unused."""
    facts, settings = installer.facts, search.settings
    chips = (search.chip,) if search.chip else board_of(facts.machine).chips
    used = {"radio": settings.ble, "power": settings.sleep, "diary": diary and not obstacle(facts)}
    return plan(installer, model, form, chips, tuple(name for name in used if not used[name]))


def _survey(
    repl: Repl, board: str | None, wanted: Settings | None, ask_to_eject: Callable[[str], None]
) -> tuple[Installer, Search]:
    """What the board is and has, and where its sensor is. Nothing is written yet."""
    facts, wanted = ask_facts(repl), wanted or Settings()
    facts.require_supported()
    if facts.shares_drive:
        ask_to_eject(EJECT)
    installer = Installer(repl, facts)
    settled = settle(installer.stored_settings(), facts.machine, board, wanted)
    search = find_sensor(repl, facts.machine, settled, elsewhere=not board and not wanted.sda)
    found = search.settings
    if (found.sda, found.scl) != (settled.sda, settled.scl):
        feedback.note(f"Found the {search.chip} on SDA {found.sda} and SCL {found.scl}.")
    if (search.chip, found.sda, found.scl, found.power) == ("mpu6886", "21", "22", ""):
        feedback.warn(
            "If this is an M5StickC Plus2, give --board m5stickc, or it is off on battery."
        )
    return installer, search


def _check_gravity(installer: Installer, settings: Settings, chip: str) -> Settings:
    """Only its scale tells an LSM6DSO32 from an LSM6DSOX."""
    from anywear.board import gravity

    values = SampleStream(installer.repl).take(_GRAVITY_SECONDS).values()
    installer.repl.interrupt()
    if chip == "lsm6dsox" and not settings.chip and gravity.is_halved(values):
        feedback.note("The sensor reads half of gravity, so it is taken for an LSM6DSO32.")
        settings = replace(settings, chip="lsm6dso32")
        installer.put({paths.SETTINGS: settings.to_bytes()})
        return _check_gravity(installer, settings, settings.chip)
    verdict, text = gravity.judge(values)
    if verdict != "ok":
        feedback.warn(f"Gravity reads {text}")
    return settings


def _form(facts: Facts, source: bool) -> Form:
    if not source and not can_compile():
        feedback.warn(
            "mpy-cross does not run on this computer, so the board gets source, which takes more "
            "memory and starts more slowly. `pip install --force-reinstall mpy-cross` may mend it."
        )
    return replace(facts.best_form(), compiled=False) if source else facts.best_form()


def _require_fit(model: "Model", facts: Facts, form: Form) -> None:
    needed = model.cost.ram_bytes + LEAST_FREE_BYTES
    if needed - model.cost.flash_bytes > facts.heap_bytes:
        raise AnywearError(
            f"The firmware does not fit the board's memory, even with a smaller model: it needs "
            f"{needed // 1024} KB with this one, and the board has {facts.heap_bytes // 1024} KB. "
            + (_GROWING_HEAP if facts.family == "esp32" else "Use a board with more memory.")
        )
    if needed > facts.heap_bytes:
        raise AnywearError(
            f"The model does not fit the board's memory: with the firmware it needs "
            f"{needed // 1024} KB, and the board has {facts.heap_bytes // 1024} KB. "
            f"{advice.SMALLER_MODEL}"
        )
    hertz = _NRF_HERTZ if facts.family == "nrf" else facts.hertz
    if not hertz or facts.architecture == "x64":
        return
    share = model.cost.m0_instructions_per_second / (hertz * _INSTRUCTIONS_PER_CYCLE)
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


def _await_firmware(repl: Repl) -> dict[str, str]:
    """Its first status, if any. The firmware reaches its sensor only after its own self-test."""
    deadline = time.monotonic() + _ANSWER_SECONDS
    with repl.listener() as listener:
        for message in listener:
            if message.kind == "status":
                return message.values()
            if message.kind == "recording":
                feedback.note("The board is making the untethered recording that was asked for.")
                return {}
            if message.kind == "fault":
                code, detail = message.fault()
                if code in advice.FATAL:
                    raise AnywearError(advice.explain(code, detail))
                feedback.warn(advice.explain(code, detail))
                if code in advice.NO_SENSOR:
                    return {}
            if time.monotonic() > deadline:
                break
    raise AnywearError(
        "The model is installed and passed its self-test, but the board did not answer after its "
        "reset. Unplug it, plug it in again, and run `anywear doctor`."
    )
