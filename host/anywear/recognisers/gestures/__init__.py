"""The host's side of the gesture recogniser.

`training.train` makes a model, and `evaluation.cross_validate` scores the way it was made.
"""

from typing import TYPE_CHECKING

from anywear.recognisers.gestures.checks import check
from anywear.recognisers.gestures.cost import cost
from anywear.recognisers.gestures.tables import labels, modules

if TYPE_CHECKING:
    from anywear.model import Model
    from anywear.model.prediction import Prediction
    from anywear.recordings.recording import Recording

__all__ = ["check", "cost", "labels", "modules", "predict"]


def predict(model: "Model", stretch: "Recording", smoothed: bool) -> "list[Prediction]":
    from anywear.recognisers.gestures.spotting import spot  # `flash` need not wait for Numba

    return spot(model.tables, stretch, model.estimator)
