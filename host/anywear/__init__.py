"""Activity recognition on a MicroPython board, worn any way round.

The names in `__all__` are the public API, described in docs/python-api.md. All else may change.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from anywear.support.names import on_demand

if TYPE_CHECKING:
    from anywear.model import Model, load_model
    from anywear.model.following import Follower, count
    from anywear.model.prediction import predict
    from anywear.model.training import evaluate, train
    from anywear.recognisers.recipe import Recipe
    from anywear.recognisers.results import Prediction
    from anywear.recordings import ReadOptions, load, load_demo
    from anywear.recordings.recording import Recording
    from anywear.research.transformers import PlacementTransform, WindowFeatures, cut_windows
    from anywear.support.errors import AnywearError

__all__ = [
    "AnywearError", "Follower", "Model", "PlacementTransform", "Prediction", "ReadOptions",
    "Recipe", "Recording", "WindowFeatures", "count", "cut_windows", "evaluate", "load",
    "load_demo", "load_model", "predict", "train",
]  # fmt: skip


# Lightest first, and imported on demand, so that `anywear stream` does not wait for scikit-learn.
__getattr__ = on_demand(
    __name__, __all__, "support.errors", "recordings.recording", "recognisers.recipe", "model",
    "model.prediction", "recordings", "model.following", "model.training",
    "research.transformers",
)  # fmt: skip
__path__.append(str(Path(__file__).with_name("old_paths")))


def __dir__() -> list[str]:
    return __all__
