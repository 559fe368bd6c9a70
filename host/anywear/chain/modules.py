"""Which of the shared modules a model needs on the board, and how much room they take."""

import ast
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import anywear_core

_ROOT = Path(anywear_core.__file__).parent
_PREFIX = f"{anywear_core.__name__}."
_VIPER_BYTES, _BYTECODE_BYTES = 3.2, 1.75  # for each node of the syntax tree


def source_path(name: str) -> Path | None:
    """The file of a module or package, named as in "transforms.levelled"."""
    if not all(part.isidentifier() for part in name.split(".")):
        return None
    stem = _ROOT.joinpath(*name.split("."))
    return next((p for p in (stem.with_suffix(".py"), stem / "__init__.py") if p.is_file()), None)


def with_imports(names: Iterable[str]) -> list[str]:
    """These modules, their packages, and all that they import."""
    found: set[str] = set()
    pending = list(names)
    while pending:
        name = pending.pop()
        if name not in found and (path := source_path(name)):
            found.add(name)
            pending += [name.rpartition(".")[0], *_imported_by(path)]
    return sorted(found)


@cache
def _imported_by(path: Path) -> list[str]:
    """Candidates: `from a import b` may name a module b, or something in a."""
    names = []
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            names += [f"{node.module}", *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
    return [name.removeprefix(_PREFIX) for name in names if name.startswith(_PREFIX)]


def code_bytes(names: Iterable[str]) -> int:
    """About what the modules take once compiled for a Cortex-M0. It needs no compiler."""
    return sum(map(_estimated_bytes, names))


@cache
def _estimated_bytes(name: str) -> int:
    path = source_path(name)
    statements = ast.parse(path.read_text(encoding="utf-8")).body if path else []
    total = 0.0
    for statement in statements:
        is_viper = isinstance(statement, ast.FunctionDef) and statement.decorator_list
        total += len(list(ast.walk(statement))) * (_VIPER_BYTES if is_viper else _BYTECODE_BYTES)
    return round(total)
