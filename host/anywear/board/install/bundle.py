"""The files that a board needs."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import anywear_core
import anywear_device
from anywear.board.install.facts import Form
from anywear.board.install.minify import minify
from anywear.board.install.precompile import precompile, runs_viper, with_viper
from anywear.board.install.presets import only_chip
from anywear_device import MODEL_PATH

if TYPE_CHECKING:
    from anywear.model import Model

MAIN = "main.py"
PACKAGES = ("lib/anywear_core", "lib/anywear_device")

_CORE = Path(anywear_core.__file__).parent
_DEVICE = Path(anywear_device.__file__).parent
_CORE_FOR_FIRMWARE = ("checksum", "native", "protocol", "tables")
_CORE_FOR_MODELS = ("engine", "selftest")


def files_to_install(model: "Model", architecture: str) -> dict[str, bytes]:
    """By path on the board, precompiled for one of `precompile.ARCHITECTURES`."""
    form = Form(compiled=True, viper=runs_viper(architecture), architecture=architecture)
    return library(model, form) | {MODEL_PATH: model.device_bytes(), MAIN: stock_main()}


def library(model: "Model | None", form: Form, machine: str = "") -> dict[str, bytes]:
    """The firmware, with the parts of the chain that the model uses."""
    names = [*_CORE_FOR_FIRMWARE]
    if model:
        names += [*_CORE_FOR_MODELS, *model.device_modules()]
    sources = {*_core_files(names), *_DEVICE.rglob("*.py")}
    if chip := only_chip(machine):
        sources -= {p for p in _DEVICE.glob("chips/*.py") if p.stem not in ("__init__", chip)}
    return dict(sorted(_installable(source, form) for source in sources))


def stock_main() -> bytes:
    in_wheel = Path(__file__).parents[2] / "board_main.py"
    path = in_wheel if in_wheel.exists() else _DEVICE.with_name(MAIN)
    return path.read_text(encoding="utf-8").encode()  # with Unix line ends, on Windows too


def _core_files(names: Iterable[str]) -> Iterable[Path]:
    yield _CORE / "__init__.py"
    for name in names:
        path = _CORE
        for part in name.removeprefix("anywear_core.").split("."):
            path /= part
            yield path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


def _installable(source: Path, form: Form) -> tuple[str, bytes]:
    package = _CORE if source.is_relative_to(_CORE) else _DEVICE
    name = source.relative_to(package.parent).as_posix()
    text = source.read_text(encoding="utf-8")
    if not form.compiled:
        return f"lib/{name}", (with_viper(text) if form.viper else text).encode()
    # The file's name would stay in the board's memory too.
    compiled = precompile(minify(text), "anywear", form.architecture if form.viper else "")
    return f"lib/{name.removesuffix('.py')}.mpy", compiled
