"""Describes the commands and the documented Python names as data."""

import importlib
import inspect
from functools import reduce

import click

# What the first release's manual shows, as module:attribute.
NAMES = """
anywear:AnywearError anywear:Model anywear:Model.save anywear:Model.labels anywear:Model.cost
anywear:PlacementTransform anywear:Prediction anywear:ReadOptions anywear:Recipe anywear:Recording
anywear:WindowFeatures anywear:cut_windows anywear:evaluate anywear:load anywear:load_demo
anywear:load_model anywear:predict anywear:train
anywear.board:flash anywear.board:results anywear.board:fused_results anywear.board:Result
anywear.model:load_model anywear.readers:load anywear.gestures.training:train
anywear.comparison:Cell anywear.comparison:Study anywear.comparison:compare
anywear.comparison:Result
anywear_tools.virtual_board:VirtualBoard anywear_tools.virtual_board:VirtualBoard.inject
anywear_tools.virtual_board:VirtualBoard.replay
anywear_tools.virtual_board:VirtualBoard.press_reset
anywear_tools.virtual_board:VirtualBoard.power_cycle
anywear_tools.virtual_board:VirtualBoard.recording_time
""".split()  # noqa: SIM905

REQUIRED, OPAQUE = "<required>", "<object>"


def parameters_of(name):
    """[name, kind, default] of each parameter, or None for what cannot be called."""
    module, _, path = name.partition(":")
    found = reduce(getattr, path.split("."), importlib.import_module(module))
    if not callable(found) or (inspect.isclass(found) and issubclass(found, Exception)):
        return None
    return [
        [each.name, each.kind.name, _default(each)]
        for each in inspect.signature(found).parameters.values()
    ]


def _default(parameter):
    if parameter.default is parameter.empty:
        return OPAQUE if parameter.kind.name.startswith("VAR") else REQUIRED
    is_plain = isinstance(parameter.default, str | int | float | tuple | None)
    return repr(parameter.default) if is_plain else OPAQUE


def commands():
    """By command, then by each spelling of an option, or an argument's place."""
    from anywear.cli import anywear

    context = click.Context(anywear)
    return {
        name: _options_of(anywear.get_command(context, name))
        for name in anywear.list_commands(context)
    }


def _options_of(command):
    found = {}
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    for each in command.params:
        spellings = [*each.opts, *each.secondary_opts]
        for key in [f"argument {arguments.index(each)}"] if each in arguments else spellings:
            found[key] = {
                "is_flag": bool(getattr(each, "is_flag", False)),
                "repeats": each.multiple or each.nargs == -1,
                "is_required": each.required,
                "choices": list(getattr(each.type, "choices", ())),
                "range": [getattr(each.type, end, None) for end in ("min", "max")],
            }
    return found


def keys_of(value, prefix=""):
    """Every path of keys in nested JSON objects."""
    if not isinstance(value, dict):
        return set()
    below = (keys_of(inner, f"{prefix}{key}/") for key, inner in value.items())
    return {prefix + key for key in value}.union(*below)
