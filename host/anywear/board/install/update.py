"""Changes a board's firmware and model as one, and only once the new pair has passed its test."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from anywear.board.install.bundle import LOADER, STUBS, Trim, device_source, firmware, loader_files
from anywear.board.install.facts import PLAIN_SOURCE, Form
from anywear.board.install.installer import LEFTOVERS, UNPACKED, UNTESTED, Installer, no_room
from anywear.board.link import advice
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_device import MODEL_PATH, loader, paths

if TYPE_CHECKING:
    from anywear.model import Model

LEAST_FREE_BYTES = 8 * 1024  # of memory, with the model loaded: a driver is still to come
_ROOMY_BYTES = 512 * 1024  # with less for files, the firmware is always deflated
_STAGED = {paths.FIRMWARE: UNTESTED, MODEL_PATH: loader.TESTED_MODEL}


@dataclass(frozen=True)
class Update:
    model: "Model | None"
    form: Form
    trim: Trim

    def files(self) -> dict[str, bytes]:
        model = {MODEL_PATH: self.model.device_bytes()} if self.model else {}
        return {paths.FIRMWARE: firmware(self.model, self.form, self.trim)} | model


def plan(
    installer: Installer,
    model: "Model | None",
    form: Form,
    chips: tuple[str, ...],
    unused: tuple[str, ...] = (),
) -> Update:
    """The model, with as much of the firmware as fits beside it.

    A small board may get the drivers of these `chips` alone, and go without `unused` modules.
    """
    ours = [LOADER, *_STAGED, *LEFTOVERS, *_unpacked(installer)]
    room = installer.free_bytes + installer.room_of(ours)
    for trim in _trims(installer, model, chips, unused):
        update = Update(model, form, trim)
        needed = installer.room_for(update.files() | loader_files())
        if needed <= room:
            return update
    raise no_room(needed, room)


def carry_out(installer: Installer, update: Update) -> Update:
    """Returns what was installed, which is plain source if the board could run nothing faster."""
    installer.repl.run(device_source("loader"))
    if loader.TESTED in installer.present:
        _finish(installer)
    while True:
        installer.remove(*LEFTOVERS)
        staged = _stage(installer, update.files())
        installer.repl.call("mount", staged.get(paths.FIRMWARE, paths.FIRMWARE))
        if not update.model:
            break
        code, detail = installer.repl.call("self_test", staged.get(MODEL_PATH, MODEL_PATH))
        if not code and detail >= LEAST_FREE_BYTES:
            break
        installer.remove(*LEFTOVERS)
        # Bytecode that loads computes what its source does.
        may_help = update.form != PLAIN_SOURCE if code == "crash" else update.form.viper
        if code not in ("crash", "self-test") or not may_help:
            raise AnywearError(advice.explain_refusal(code or "memory", str(detail)))
        feedback.warn(f"The board could not run the {update.form} ({detail}). Trying plain source.")
        update = replace(update, form=PLAIN_SOURCE)
    _commit(installer)
    return update


def _trims(
    installer: Installer, model: "Model | None", chips: tuple[str, ...], unused: tuple[str, ...]
) -> Iterator[Trim]:
    deflated = "deflate" in installer.facts.modules
    if installer.facts.flash_bytes >= _ROOMY_BYTES or not deflated:
        yield Trim()
    yield Trim(deflated)
    lean = Trim(deflated, chips, ("untethered", *unused), "bmi270" not in installer.facts.modules)
    yield lean
    if model:  # and so without what only recording would use
        extras = ["emg", "timer"] * ("signs.emg" not in model.tables) + ["compass"] * (
            model.axes < 9
        )
        lean = replace(lean, without=(*lean.without, *extras))
        yield lean
    yield replace(lean, line_numbers=False)
    # The diary keeps steps and posture, and some models compare each window with the walk.
    if model and "diary" in unused and "activity.bearing" not in model.tables:
        yield replace(lean, labels_alone=True)
        yield replace(lean, labels_alone=True, line_numbers=False)


def _stage(installer: Installer, files: dict[str, bytes]) -> dict[str, str]:
    """Upload what has changed beside the old. Returns where each such file now lies."""
    changed = installer.changed(files)
    needed = installer.room_for(changed | installer.changed(loader_files()))
    if needed > installer.free_bytes:
        feedback.note(
            "The board has no room for the old and the new together, so the old goes first. "
            "If this is cut short, run it again."
        )
        installer.remove(*changed, *_unpacked(installer))
        if LOADER in installer.changed(loader_files()) and installer.is_ours(LOADER):
            installer.remove(LOADER)
    installer.put({_STAGED[path]: content for path, content in changed.items()})
    return {path: _STAGED[path] for path in changed}


def _commit(installer: Installer) -> None:
    """The stubs hide an unpacked firmware, so they come once the loader has all that it needs."""
    installer.put({LOADER: loader_files()[LOADER]})
    if UNTESTED in installer.present:
        installer.move(UNTESTED, loader.TESTED)
    installer.put(STUBS)
    _finish(installer)
    installer.repl.call("mount", paths.FIRMWARE)
    installer.remove(*_unpacked(installer))
    for path in installer.present:
        if path.startswith(UNPACKED) and path.endswith(".py"):
            feedback.note(f"Your {path} stays on the board, but is no longer imported.")


def _finish(installer: Installer) -> None:
    """What `loader.finish_update` does at the next start, if this is cut short."""
    for source, target in ((loader.TESTED_MODEL, MODEL_PATH), (loader.TESTED, paths.FIRMWARE)):
        if source in installer.present:
            installer.move(source, target)


def _unpacked(installer: Installer) -> list[str]:
    return [p for p in installer.present if p.startswith(UNPACKED) and installer.is_ours(p)]
