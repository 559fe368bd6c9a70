"""Activity recognition on a MicroPython board, worn any way round.

The names in `__all__` are the public API, described in docs/python-api.md. All else may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from anywear.errors import AnywearError
    from anywear.evaluation import evaluate
    from anywear.model import Model, load_model
    from anywear.prediction import Prediction, predict
    from anywear.readers import ReadOptions, load, load_demo
    from anywear.recording import Recording
    from anywear.training import Recipe, train
    from anywear.transformers import PlacementTransform, WindowFeatures, cut_windows

__all__ = [
    "AnywearError", "Model", "PlacementTransform", "Prediction", "ReadOptions", "Recipe",
    "Recording", "WindowFeatures", "cut_windows", "evaluate", "load", "load_demo", "load_model",
    "predict", "train",
]  # fmt: skip

# Lightest first, and imported on demand, so that `anywear stream` does not wait for scikit-learn.
_MODULES = (
    "errors", "recording", "model", "prediction", "readers", "training", "evaluation",
    "transformers",
)  # fmt: skip


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    modules = (importlib.import_module(f"{__name__}.{module}") for module in _MODULES)
    return next(getattr(module, name) for module in modules if hasattr(module, name))


def __dir__() -> list[str]:
    return __all__
