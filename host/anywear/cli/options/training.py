"""The options that `train` and `evaluate` share."""

import functools
import re
from collections.abc import Callable
from typing import Any

import click

from anywear.support import feedback

_MAX_BUDGET_BYTES = 1 << 20


class _Size(click.ParamType):
    name = "size"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        found = re.fullmatch(r"(\d{1,9}(?:\.\d*)?) *(k|ki|m|mi)?(b|bytes)?", str(value).lower())
        if not found:
            self.fail(f"{value!r} is no size. Write it as 16KB, or in bytes as 16384.", param, ctx)
        # No model is smaller than 500 bytes, so a small bare number can only mean kilobytes.
        unit = (found[2] or ("k" if not found[3] and float(found[1]) < 500 else ""))[:1]
        size = int(float(found[1]) * {"": 1, "k": 1 << 10, "m": 1 << 20}[unit])
        if not 0 < size <= _MAX_BUDGET_BYTES:
            self.fail("a budget must be above zero, and at most 1MB.", param, ctx)
        if not (found[2] or found[3]):
            feedback.note(f"--budget {value} is read as {value} {'KB' if unit else 'bytes'}.")
        return size


_OPTIONS: dict[str, dict[str, Any]] = {
    "gestures": {"is_flag": True, "help": "Single movements: a file or span is one repetition."},
    "signs": {"is_flag": True, "help": "Signs from EMG and IMU. The default where there is EMG."},
    "method": {"metavar": "NAME", "help": "A transform or gesture method; see `anywear methods`."},
    "classifier": {"metavar": "NAME", "help": "Default: the best of mlp, lda and forest."},
    "budget": {"type": _Size(), "help": "The largest model, as 16KB or 900B. Default: 32KB."},
    "window": {
        "type": click.FloatRange(1, 5), "metavar": "SECONDS",
        "help": "Default: the longest that the labelled spans fill.",
    },
    "accel_only": {"is_flag": True, "help": "Leave the gyroscope out."},
    "same_wearing": {
        "is_flag": True,
        "help": "Each person's board stayed put, and was worn for `walking`: also learn postures.",
    },
    "mirror": {
        "help": "Also learn the body's other side. Default: unless that merges two classes.",
    },
    "background": {"is_flag": True, "help": "Also learn everyday movement, as the label `other`."},
    "units": {
        "type": click.Choice(["fixed", "interchangeable", "vote", *(f"scheme-{n}" for n in "123")]),
        "help": "Combine or locate boards that were worn at once; see `anywear methods`.",
    },
    "variety": {
        "type": click.FloatRange(0, 0.3), "metavar": "SHARE",
        "help": "How much copies differ in tempo and vigour. Lower it if your classes do.",
    },
    "sensors": {"type": click.Choice(["both", "imu", "emg"]), "help": "For signs."},
    "features": {"type": click.IntRange(1, 250), "help": "How many to select, for signs."},
    "seed": {"type": click.IntRange(0, 1 << 30), "metavar": "N", "help": "For the random choices."},
    "jobs": {"type": click.IntRange(1, 256), "metavar": "N", "help": "Default: one for each core."},
}  # fmt: skip

_FIELDS = {"budget": "budget_bytes", "window": "window_seconds", "features": "feature_count"}


def training_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a command, which receives them as `recipe: Recipe`."""

    @functools.wraps(command)
    def with_recipe(*arguments: Any, **named: Any) -> Any:
        from anywear.recognisers.recipe import Recipe

        values = {_FIELDS.get(name, name): named.pop(name) for name in _OPTIONS}
        kinds = [name for name in ("gestures", "signs") if values.pop(name)]
        if len(kinds) > 1:
            raise click.UsageError("Choose one of --gestures and --signs.")
        given = {name: value for name, value in values.items() if value is not None}
        recipe = Recipe(**given, recogniser=next(iter(kinds), None), given=frozenset(given))
        return command(*arguments, recipe=recipe, **named)

    for name, settings in reversed(_OPTIONS.items()):
        flag = "--mirror/--no-mirror" if name == "mirror" else f"--{name.replace('_', '-')}"
        with_recipe = click.option(flag, default=None, **settings)(with_recipe)
    return with_recipe
