"""Talks to a board: installs the firmware and a model, and listens to its results."""

from anywear.board.calibrate.calibration import store_mounting
from anywear.board.diary.collection import collect_diary
from anywear.board.install.bundle import files_to_install
from anywear.board.install.deploy import flash
from anywear.board.stream.fusion import fused_results
from anywear.board.stream.streaming import Result, results

__all__ = [
    "Result",
    "collect_diary",
    "files_to_install",
    "flash",
    "fused_results",
    "results",
    "store_mounting",
]
