"""What a recogniser says about a recording."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np


@dataclass(frozen=True)
class Prediction:
    start: float  # seconds, on the recording's clock
    end: float
    label: str
    confidence: float  # 0 to 1
    is_event: bool = False  # a gesture or sign, rather than a window
    positions: tuple[str, ...] = ()  # from a model of several units: theirs, in the order given
    # Of a window, as docs/wearing.md describes them.
    worn_at: str = ""
    posture: str = ""
    steps: int = 0  # running totals
    repetitions: int = 0
    in_set: int = 0  # the repetitions of the set that is under way
    motionless: bool = False  # nothing moved beyond the sensor's noise


@dataclass(frozen=True)
class Answer:
    """The results for one take, before and after smoothing."""

    plain: Sequence[Prediction]
    smoothed: Sequence[Prediction]
    is_padded: bool = False  # the recording was shorter than a window
    locates: bool = False  # the positions were found, rather than given
    labels: Sequence[str] = ()  # of the probabilities
    probabilities: "np.ndarray | None" = None  # (window, label) in Q15, before smoothing
