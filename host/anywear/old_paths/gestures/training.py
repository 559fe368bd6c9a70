"""Now `anywear.train`, with `Recipe(recogniser="gestures")`."""

from anywear.recognisers.gestures.training import train

__all__ = ["train"]
