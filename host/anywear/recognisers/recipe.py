"""What the user asks of training."""

from dataclasses import dataclass, fields

USUAL_VARIETY = 0.06
_FLAGS = {"budget_bytes": "--budget", "window_seconds": "--window", "feature_count": "--features"}


@dataclass(frozen=True)
class Recipe:
    """Every field has a default that needs no tuning. None means: choose from the data."""

    budget_bytes: int = 32 * 1024  # of the model's file on the board
    window_seconds: float | None = None  # 1 to 5
    method: str | None = None  # a transform or gesture method that `anywear methods` lists
    classifier: str | None = None
    accel_only: bool = False
    mirror: bool | None = None  # also learn the other side of the body
    variety: float | None = None  # log deviation of the copies' tempo, swing and vigour
    seed: int = 0
    jobs: int = -1  # processes; -1 takes every core
    recogniser: str | None = None  # "gestures" or "signs"; by default, activities
    units: str | None = None  # how several units are combined or located
    sensors: str | None = None  # for signs: "both", "imu" or "emg"
    feature_count: int | None = None  # for signs
    same_wearing: bool = False  # each person's unit stayed put, and one of its labels is `walking`
    background: bool = False  # also learn everyday movement, as `other`
    given: frozenset[str] = frozenset()  # options that were named, even if at their default

    @property
    def chosen(self) -> frozenset[str]:
        """The options that a recogniser must either obey or refuse."""
        changed = {each.name for each in fields(self) if getattr(self, each.name) != each.default}
        return (self.given | changed) - {"given"}


def flag_of(option: str, recipe: Recipe) -> str:
    """As the command line spells it."""
    if option == "recogniser":
        return f"--{recipe.recogniser}"
    is_negated = option == "mirror" and not recipe.mirror
    return _FLAGS.get(option, f"--{'no-' * is_negated}{option.replace('_', '-')}")
