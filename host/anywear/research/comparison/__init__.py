"""Scores any grid of methods on one data set. See docs/methods.md."""

from anywear.research.comparison.cell import Cell
from anywear.research.comparison.runner import compare
from anywear.research.comparison.scoring import Result
from anywear.research.comparison.study import Study

__all__ = ["Cell", "Result", "Study", "compare"]
