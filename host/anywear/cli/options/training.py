"""The options that `train` and `evaluate` share."""

import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from anywear.recordings.recording import Recording
    from anywear.training import Recipe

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
        return size


@dataclass(frozen=True)
class Choices:
    """The options as given. None means that one was left out."""

    gestures: bool
    signs: bool
    method: str | None
    classifier: str | None
    budget: int | None
    window: float | None
    accel_only: bool
    mirror: bool | None
    variety: float | None
    units: str | None
    sensors: str | None
    features: int | None
    seed: int | None
    jobs: int | None

    def task(self, recordings: "Sequence[Recording]") -> str:
        """Which of `_BY_TASK` is meant. Refuses the options of another task."""
        has_emg = all(recording.emg is not None for recording in recordings)
        is_signs = self.signs or (has_emg and not self.method and not self.window)
        task = "gestures" if self.gestures else "signs" if is_signs else "activities"
        for name in set(_OPTIONS) - set(_BY_TASK[task]) - {"jobs"}:
            if getattr(self, name):
                raise click.UsageError(f"--{name.replace('_', '-')} does not apply to {task}.")
        return task

    def recipe(self) -> "Recipe":
        from anywear.training import Recipe

        return Recipe(
            budget_bytes=self.budget or Recipe.budget_bytes,
            window_seconds=self.window,
            method=self.method,
            classifier=self.classifier,
            accel_only=self.accel_only,
            mirror=self.mirror,
            variety=self.variety,
            seed=self.seed or 0,
            jobs=self.jobs or -1,
        )


_OPTIONS: dict[str, dict[str, Any]] = {
    "gestures": {"is_flag": True, "help": "Single movements: a file or span is one repetition."},
    "signs": {"is_flag": True, "help": "Signs from EMG and IMU. The default where there is EMG."},
    "method": {"metavar": "NAME", "help": "A transform or gesture method; see `anywear methods`."},
    "classifier": {"metavar": "NAME", "help": "Default: the best of mlp, lda and forest."},
    "budget": {"type": _Size(), "help": "The model's largest size on the board. Default: 32KB."},
    "window": {
        "type": click.FloatRange(1, 5), "metavar": "SECONDS",
        "help": "Default: the longest that the labelled spans fill.",
    },
    "accel_only": {"is_flag": True, "help": "Leave the gyroscope out."},
    "mirror": {
        "default": None,
        "help": "Also learn the body's other side. Default: unless that merges two classes.",
    },
    "units": {
        "type": click.Choice(["fixed", "interchangeable", "vote", *(f"scheme-{n}" for n in "123")]),
        "help": "Combine or locate units at several positions; see `anywear methods`.",
    },
    "variety": {
        "type": click.FloatRange(0, 0.3), "metavar": "SHARE",
        "help": "How much copies differ in tempo and vigour. Lower it if your classes do.",
    },
    "sensors": {"type": click.Choice(["both", "imu", "emg"]), "help": "For signs."},
    "features": {"type": click.IntRange(1, 250), "help": "How many to select, for signs."},
    "seed": {"type": click.IntRange(0, 1 << 30), "metavar": "N", "help": "For training's draws."},
    "jobs": {"type": click.IntRange(1, 256), "metavar": "N", "help": "Default: one for each core."},
}  # fmt: skip

_BY_TASK = {
    "activities": (
        "method",
        "classifier",
        "budget",
        "window",
        "accel_only",
        "mirror",
        "variety",
        "units",
        "seed",
    ),
    "gestures": ("gestures", "method", "budget"),
    "signs": ("signs", "classifier", "budget", "sensors", "features"),
}


def training_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a command, which receives them as `choices: Choices`."""

    @functools.wraps(command)
    def with_choices(*arguments: Any, **named: Any) -> Any:
        choices = Choices(**{name: named.pop(name) for name in _OPTIONS})
        return command(*arguments, choices=choices, **named)

    for name, settings in reversed(_OPTIONS.items()):
        flag = "--mirror/--no-mirror" if name == "mirror" else f"--{name.replace('_', '-')}"
        with_choices = click.option(flag, **settings)(with_choices)
    return with_choices
