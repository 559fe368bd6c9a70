"""Now `anywear.research.comparison`."""

from anywear.research.comparison import Cell, Result, Study, compare

__all__ = ["Cell", "Result", "Study", "compare"]
