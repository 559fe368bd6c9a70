"""Now `anywear.board.virtual`. This path is the one part of `anywear_tools` in the wheel."""

from anywear.board.virtual import CHIPS, FAULTS, WIRINGS, VirtualBoard, in_turn

__all__ = ["CHIPS", "FAULTS", "WIRINGS", "VirtualBoard", "in_turn"]
