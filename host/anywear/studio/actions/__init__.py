"""What the page can ask for: a module for each step, with its functions listed in `ACTIONS`.

An action takes the studio and then plain values by name, and returns what JSON can hold.
"""

import inspect
import json
import math
from collections.abc import Callable
from typing import Any

from anywear.studio.actions import board, diary, mark, record, train, try_out
from anywear.studio.studio import Studio
from anywear.support.errors import AnywearError

_ACTIONS: dict[str, Callable[..., Any]] = {
    action.__name__: action
    for step in (board, record, mark, train, try_out, diary)
    for action in step.ACTIONS
}


def call(studio: Studio, name: str, body: bytes) -> Any:
    try:
        signature = inspect.signature(_ACTIONS[name])
        given = signature.bind(studio, **json.loads(body or b"{}")).arguments
    except (KeyError, TypeError, ValueError, RecursionError):
        raise AnywearError("The studio does not know that request. Reload the page.") from None
    for key, value in given.items():
        kind = signature.parameters[key].annotation
        is_number = isinstance(value, int | float) and abs(value) < math.inf
        if not (is_number if kind is float else isinstance(value, kind)):
            raise AnywearError(f"Give a usable value for {key.replace('_', ' ')}.")
    return _ACTIONS[name](**given)
