"""The host's side of the activity recogniser: see `anywear.recognisers.recogniser.Kind`."""

from typing import TYPE_CHECKING

from anywear.recognisers.activity.checks import check
from anywear.recognisers.activity.cost import cost
from anywear.recognisers.activity.tables import labels, modules

if TYPE_CHECKING:
    from anywear.model import Model
    from anywear.model.prediction import Prediction
    from anywear.recordings.recording import Recording

__all__ = ["check", "cost", "labels", "modules", "predict"]


def predict(model: "Model", stretch: "Recording", smoothed: bool) -> "list[Prediction]":
    from anywear.recognisers.activity.classifier import (
        predict_stretch,  # `flash` need not wait for Numba
    )

    return predict_stretch(model, stretch, smoothed)
