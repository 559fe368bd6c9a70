"""The published placement-invariant methods, as named parts. See docs/methods.md."""

from anywear.methods.transforms import TRANSFORMS, deployable_transform

__all__ = ["TRANSFORMS", "deployable_transform"]
