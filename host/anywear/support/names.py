"""Finds a part by the name that a user gave, and the optional package that it needs."""

import importlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, TypeVar

from anywear.support.errors import AnywearError

T = TypeVar("T")


def named(parts: Mapping[str, T], name: str, kind: str) -> T:
    plain = name.strip().lower().replace("_", "-").replace("ω", "w").replace("ã", "a")
    if plain in parts:
        return parts[plain]
    guesses = get_close_matches(plain, parts, n=1)
    guess = f" Did you mean {guesses[0]}?" if guesses else ""
    raise AnywearError(f"There is no {kind} {name!r}.{guess} Choose from: {', '.join(parts)}.")


def listed(names: Iterable[str], name: str, kind: str) -> str:
    """The name as the list spells it."""
    return named({each: each for each in names}, name, kind)


def optional(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise AnywearError(
            f"This needs the package {package}. Install it with: pip install 'anywear[{extra}]'"
        ) from None


def on_demand(package: str, names: Sequence[str], *modules: str) -> Callable[[str], Any]:
    """A package's `__getattr__`, which imports its modules in turn until one has the name."""

    def find(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        imported = (importlib.import_module(f"{package}.{module}") for module in modules)
        return next(getattr(module, name) for module in imported if hasattr(module, name))

    return find
