"""The kinds of thing that a model can recognise. Each is a package here, with a `RECOGNISER`."""

import importlib
import pkgutil
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from anywear.recognisers.recipe import Recipe, flag_of
from anywear.recognisers.recogniser import Recogniser
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError
from anywear.support.names import named


@cache
def all_recognisers() -> dict[str, Recogniser]:
    packages = [each.name for each in pkgutil.iter_modules(__path__) if each.ispkg]
    found = [importlib.import_module(f"{__name__}.{name}").RECOGNISER for name in packages]
    return {each.name: each for each in found}


def recogniser_for(recipe: Recipe) -> Recogniser:
    """The one that a recipe asks for. Here alone, options that it would ignore are refused."""
    name = recipe.recogniser or ("units" if recipe.units else "activities")
    recogniser = named(all_recognisers(), name, "recogniser")
    refuse_unused(recipe, recogniser.options | {"recogniser", "folds"}, name)
    return recogniser


def refuse_unused(recipe: Recipe, obeyed: frozenset[str], subject: str) -> None:
    if unused := sorted(recipe.chosen - obeyed - {"jobs"}):
        flags = [flag_of(name, recipe) for name in unused]
        verb, them = ("does", "it") if len(flags) == 1 else ("do", "them")
        raise AnywearError(f"{', '.join(flags)} {verb} not apply to {subject}. Leave {them} out.")


def suited_to(recordings: Sequence[Recording], recipe: Recipe) -> Recipe:
    """Recordings with muscle signals are signs, unless the recipe says otherwise."""
    is_open = not (recipe.recogniser or recipe.method or recipe.window_seconds)
    has_emg = all(recording.emg is not None for recording in recordings)
    return replace(recipe, recogniser="signs") if is_open and has_emg else recipe
