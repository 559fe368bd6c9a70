"""What the user asks of training."""

from dataclasses import dataclass

DEFAULT_BUDGET_BYTES = 32 * 1024
USUAL_VARIETY = 0.06


@dataclass(frozen=True)
class Recipe:
    """Every field has a default that needs no tuning. None means: choose from the data."""

    budget_bytes: int = DEFAULT_BUDGET_BYTES  # of the model's file on the board
    window_seconds: float | None = None  # 1 to 5
    method: str | None = None  # a transform that `anywear methods` lists
    classifier: str | None = None
    accel_only: bool = False
    mirror: bool | None = None  # also learn the other side of the body
    variety: float | None = None  # log deviation of the copies' tempo, swing and vigour
    seed: int = 0
    jobs: int = -1  # processes; -1 takes every core
