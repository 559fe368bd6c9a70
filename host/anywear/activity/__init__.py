"""The host's side of the activity recogniser: see `anywear.kinds.Kind`."""

from typing import TYPE_CHECKING

from anywear.activity.checks import check
from anywear.activity.cost import cost
from anywear.activity.tables import labels, modules

if TYPE_CHECKING:
    from anywear.model import Model
    from anywear.prediction import Prediction
    from anywear.recording import Recording

__all__ = ["check", "cost", "labels", "modules", "predict"]


def predict(model: "Model", stretch: "Recording", smoothed: bool) -> "list[Prediction]":
    from anywear.activity.classifier import predict_stretch  # `flash` need not wait for Numba

    return predict_stretch(model, stretch, smoothed)
