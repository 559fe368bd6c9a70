"""Now `anywear.train`, with `Recipe(recogniser="gestures")`."""

from anywear.model.training import train_gestures as train

__all__ = ["train"]
