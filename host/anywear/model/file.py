"""The model file: versioned JSON under a checksum. It holds data alone, never code."""

import base64
import hashlib
import json
from array import array
from functools import cached_property
from pathlib import Path
from typing import Any

from anywear.model.checks import DamagedModel
from anywear.model.model import Model
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear.support.files import check_writable, write_atomically

FORMAT = "anywear-model"
VERSION = 1
MAX_FILE_BYTES = 16 << 20
BUILT_IN_PATH = Path(__file__).with_name("built-in.model")
BUILT_IN_ACCEL_PATH = Path(__file__).with_name("built-in-accel.model")

_MAX_NAME_LENGTH = 60


class _BuiltIn(Model):
    def for_sensor(self, has_gyro: bool) -> Model:
        return self if has_gyro else self._twin

    @cached_property
    def _twin(self) -> Model:
        feedback.warn(
            "there is no gyroscope, so the built-in model for the accelerometer alone is used. "
            "It is less sure of stairs."
        )
        return load_model(accel_only=True)


def save_model(model: Model, path: Path) -> None:
    tables = {
        name: {"ints": list(table)}
        if isinstance(table, array)
        else {"bytes": base64.b64encode(table).decode()}
        for name, table in sorted(model.tables.items())
    }
    content = {
        "format": FORMAT,
        "version": VERSION,
        "labels": model.labels,  # for people to read; the tables hold the ones that count
        "validation": model.validation,
        "tables": tables,
    }
    content = json.loads(json.dumps(content))  # as a reader will see it
    content["sha256"] = _digest(content)
    lines = [f" {json.dumps(k)}: {json.dumps(v, ensure_ascii=False)}" for k, v in content.items()]
    write_atomically(path, ("{\n" + ",\n".join(lines) + "\n}\n").encode())


def load_model(path: Path | str | None = None, accel_only: bool = False) -> Model:
    """Read and check a model file. Without a path, a built-in model."""
    if path is None:
        return load_model(BUILT_IN_ACCEL_PATH) if accel_only else _load(_BuiltIn, BUILT_IN_PATH)
    model = _load(Model, Path(path))
    if accel_only and model.axes > 3:
        raise AnywearError(
            f"{path} needs a gyroscope. Leave out --accel-only, or train a model with it."
        )
    return model


def _load(kind: type[Model], path: Path) -> Model:
    content = _read(path)
    version = content.get("version")
    if isinstance(version, int) and version > VERSION:
        raise AnywearError(
            f"{path} is a version {version} model, and this anywear reads up to version "
            f"{VERSION}. Upgrade anywear."
        )
    try:
        if content.pop("sha256", None) != _digest(content):
            raise ValueError("its checksum is wrong")
        tables = {name: _table(name, entry) for name, entry in content["tables"].items()}
        return kind(tables, dict(content["validation"]))
    except ValueError as error:
        raise DamagedModel(getattr(error, "cause", str(error)), path) from None
    except (LookupError, TypeError, AttributeError, ArithmeticError):
        raise DamagedModel("its tables are incomplete", path) from None


def check_replaceable(path: Path) -> None:
    """Refuse a place where saving a model would fail, or destroy something such as a recording."""
    check_writable(path)
    if path.is_file():
        with path.open("rb") as file:
            start = file.read(100)
        if start and FORMAT.encode() not in start:
            raise AnywearError(f"{path} exists, and is no model. Choose another name for -o.")


def _read(path: Path) -> dict[str, Any]:
    if not path.is_file():
        problem = "is not a file" if path.exists() else "does not exist"
        raise AnywearError(f"The model {path} {problem}. `anywear train DATA -o M` makes one.")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise AnywearError(f"{path} is no model: it is larger than {MAX_FILE_BYTES >> 20} MB.")
    raw = path.read_bytes()
    try:
        content = json.loads(raw)
    except (ValueError, RecursionError):
        if FORMAT.encode() in raw[:100]:
            raise DamagedModel("it is garbled or cut short", path) from None
        content = None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise AnywearError(f"{path} is not an anywear model. `anywear train DATA -o M` makes one.")
    return content


def _table(name: str, entry: dict[str, Any]) -> Any:
    if not name.isascii() or len(name) > _MAX_NAME_LENGTH:
        raise ValueError("a table is misnamed")
    if "ints" in entry:
        return array("i", list(entry["ints"]))
    return base64.b64decode(entry["bytes"], validate=True)


def _digest(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
