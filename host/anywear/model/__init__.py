"""A trained model: the board's tables, and what validation found."""

from anywear.model.file import BUILT_IN_PATH, load_model
from anywear.model.model import Model

__all__ = ["BUILT_IN_PATH", "Model", "load_model"]
