"""The host's side of the sign recogniser."""

from typing import TYPE_CHECKING

from anywear.recognisers.signs.checks import check
from anywear.recognisers.signs.cost import cost
from anywear.recognisers.signs.tables import emg_channels, labels, modules

if TYPE_CHECKING:
    from anywear.model import Model
    from anywear.model.prediction import Prediction
    from anywear.recordings.recording import Recording

__all__ = ["check", "cost", "emg_channels", "labels", "modules", "predict"]


def predict(model: "Model", stretch: "Recording", smoothed: bool) -> "list[Prediction]":
    from anywear.recognisers.signs.recognition import (
        predict_stretch,  # `flash` need not wait for Numba
    )

    return predict_stretch(model.tables, stretch)
