"""Looks a part up by the name that a user gave."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import TypeVar

from anywear.errors import AnywearError

T = TypeVar("T")


def named(parts: Mapping[str, T], name: str, kind: str) -> T:
    plain = name.strip().lower().replace("_", "-").replace("ω", "w").replace("ã", "a")
    if plain in parts:
        return parts[plain]
    guesses = get_close_matches(plain, parts, n=1)
    guess = f" Did you mean {guesses[0]}?" if guesses else ""
    raise AnywearError(f"There is no {kind} {name!r}.{guess} Choose from: {', '.join(parts)}.")
