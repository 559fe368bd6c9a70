"""The host's side of the gesture recogniser: see `anywear.kinds.Kind`, and docs/gestures.md.

`training.train` makes a model, and `evaluation.cross_validate` scores the way it was made.
"""

from typing import TYPE_CHECKING

from anywear.gestures.checks import check
from anywear.gestures.cost import cost
from anywear.gestures.tables import labels, modules

if TYPE_CHECKING:
    from anywear.model import Model
    from anywear.prediction import Prediction
    from anywear.recording import Recording

__all__ = ["check", "cost", "labels", "modules", "predict"]


def predict(model: "Model", stretch: "Recording", smoothed: bool) -> "list[Prediction]":
    from anywear.gestures.spotting import spot  # `flash` need not wait for Numba

    return spot(model.tables, stretch, model.estimator)
