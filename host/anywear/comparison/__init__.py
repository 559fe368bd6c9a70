"""Scores any grid of methods on one data set. See docs/methods.md."""

from anywear.comparison.cell import Cell
from anywear.comparison.runner import compare
from anywear.comparison.scoring import Result
from anywear.comparison.study import Study

__all__ = ["Cell", "Result", "Study", "compare"]
