"""Talks to a board: installs the firmware and a model, and listens to its results."""

from anywear.board.bundle import files_to_install
from anywear.board.calibration import store_mounting
from anywear.board.deploy import flash
from anywear.board.fusion import fused_results
from anywear.board.streaming import Result, results

__all__ = ["Result", "files_to_install", "flash", "fused_results", "results", "store_mounting"]
