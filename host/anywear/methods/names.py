"""Finds a part by the name that a user gave, and the optional package that it needs."""

import importlib
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from anywear.errors import AnywearError

T = TypeVar("T")


def named(parts: Mapping[str, T], name: str, kind: str) -> T:
    plain = name.strip().lower().replace("_", "-").replace("ω", "w").replace("ã", "a")
    if plain in parts:
        return parts[plain]
    guesses = get_close_matches(plain, parts, n=1)
    guess = f" Did you mean {guesses[0]}?" if guesses else ""
    raise AnywearError(f"There is no {kind} {name!r}.{guess} Choose from: {', '.join(parts)}.")


def optional(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise AnywearError(
            f"This needs the package {package}. Install it with: pip install 'anywear[{extra}]'"
        ) from None


# The parts that need no more description than a line. Listing them imports none of them.
MISPLACEMENTS = {
    "none": "Worn as recorded",
    "rotate": "A random rotation of each test window",
    "rotate-all": "The same for the training windows too",
    "concentrated": "Displaced within a disc, any distance equally likely",
    "gaussian": "Displaced by a Gaussian cut off at the disc's edge",
    "uniform": "Displaced to any point of the disc",
    "interchange": "Simultaneous units in a random order",
}
