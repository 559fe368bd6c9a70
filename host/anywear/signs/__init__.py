"""The host's side of the sign recogniser: see `anywear.kinds.Kind`, and docs/signs.md."""

from typing import TYPE_CHECKING

from anywear.signs.checks import check
from anywear.signs.cost import cost
from anywear.signs.tables import emg_channels, labels, modules

if TYPE_CHECKING:
    from anywear.model import Model
    from anywear.prediction import Prediction
    from anywear.recording import Recording

__all__ = ["check", "cost", "emg_channels", "labels", "modules", "predict"]


def predict(model: "Model", stretch: "Recording", smoothed: bool) -> "list[Prediction]":
    from anywear.signs.recognition import predict_stretch  # `flash` need not wait for Numba

    return predict_stretch(model.tables, stretch)
