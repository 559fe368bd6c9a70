"""The files that a board needs."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import anywear_core
import anywear_device
from anywear.board.install import bosch
from anywear.board.install.facts import Form
from anywear.board.install.pack import pack
from anywear.board.install.precompile import precompile, runs_viper, with_viper
from anywear.chain.modules import with_imports
from anywear_device import MODEL_PATH, paths
from anywear_device.identify import SENSORS

if TYPE_CHECKING:
    from anywear.model import Model

MAIN = "main.py"
LOADER = "anywear_pack.py"

_FIELDS = "wearing.fields"  # all of that package that labels need
_CORE = Path(anywear_core.__file__).parent
_DEVICE = Path(anywear_device.__file__).parent
# Each is short enough for littlefs to keep it in its folder's block. MicroPython before 1.21 takes
# no notice of `__path__`, so there a program's first import must be of the package itself.
_STUB = 'import anywear_pack\n__path__ = anywear_pack.mount() + "/{}"\n'
STUBS = {
    "anywear_device.py": _STUB.format("anywear_device").encode() + b"from .__init__ import *\n",
    "anywear_core.py": _STUB.format("anywear_core").encode(),
}


@dataclass(frozen=True)
class Trim:
    """How the firmware is made to fit a small file system."""

    deflated: bool = False
    chips: tuple[str, ...] = ()  # keep only their drivers
    without: tuple[str, ...] = ()  # modules of `anywear_device`
    bmi270_configuration: bool = True
    line_numbers: bool = True
    labels_alone: bool = False  # without place, posture, steps and repetitions


WHOLE = Trim()


def files_to_install(model: "Model", architecture: str) -> dict[str, bytes]:
    """By path on the board, precompiled for one of `precompile.ARCHITECTURES`."""
    form = Form(compiled=True, viper=runs_viper(architecture), architecture=architecture)
    files = {paths.FIRMWARE: firmware(model, form), MODEL_PATH: model.device_bytes()}
    return files | loader_files() | {MAIN: stock_main()}


def loader_files() -> dict[str, bytes]:
    return {LOADER: device_source("loader").encode()} | STUBS


def firmware(model: "Model | None", form: Form, trim: Trim = WHOLE) -> bytes:
    """One pack, with the parts of the chain that the model uses."""
    drivers = {row[1] for row in SENSORS}
    wanted = {row[1] for row in SENSORS if row[0] in trim.chips} or drivers
    omitted = {"loader", *trim.without, *drivers - wanted}
    device = [path for path in sorted(_DEVICE.rglob("*.py")) if path.stem not in omitted]
    names = [name for path in device for name in _core_imports(path)]
    names = with_imports(names + (model.device_modules() if model else []))
    if trim.labels_alone:
        names = [name for name in names if not name.startswith("wearing.") or name == _FIELDS]
    core = sorted(set(_core_files(names)))
    members = dict(_member(path, form, trim.line_numbers) for path in [*device, *core])
    if "bmi270" in (trim.chips or ["bmi270"]) and trim.bmi270_configuration:
        members[bosch.NAME] = bosch.configuration()
    return pack(members, f"{fingerprint()} {form}", trim.deflated)


@cache
def fingerprint() -> str:
    """Of all the source that a board may run."""
    sources = sorted([*_DEVICE.rglob("*.py"), *_CORE.rglob("*.py")], key=_name_of)
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def device_source(module: str) -> str:
    """With Unix line ends, on Windows too."""
    return (_DEVICE / f"{module}.py").read_text(encoding="utf-8")


def stock_main() -> bytes:
    in_wheel = Path(__file__).parents[2] / "board_main.py"
    path = in_wheel if in_wheel.exists() else _DEVICE.with_name(MAIN)
    return path.read_text(encoding="utf-8").encode()


@cache
def _core_imports(path: Path) -> list[str]:
    """Candidates: `from a import b` may name a module b, or something in a."""
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    named = [
        f"{n.module}.{a.name}" for n in nodes if isinstance(n, ast.ImportFrom) for a in n.names
    ]
    inner = [name.removeprefix("anywear_core.") for name in named if "anywear_core." in name]
    return inner + [name.rpartition(".")[0] for name in inner if "." in name]


def _core_files(names: Iterable[str]) -> Iterator[Path]:
    yield _CORE / "__init__.py"
    for name in names:
        path = _CORE.joinpath(*name.split("."))
        yield path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


def _name_of(source: Path) -> str:
    package = _CORE if source.is_relative_to(_CORE) else _DEVICE
    return source.relative_to(package.parent).as_posix()


def _member(source: Path, form: Form, line_numbers: bool) -> tuple[str, bytes]:
    name, text = _name_of(source), source.read_text(encoding="utf-8")
    if not form.compiled:
        return name, (with_viper(text) if form.viper else text).encode()
    compiled = precompile(text, name, form.architecture if form.viper else "", line_numbers)
    return f"{name.removesuffix('.py')}.mpy", compiled
