"""A board without hardware: real MicroPython, a simulated chip, and a port that any tool opens."""

from anywear_tools.virtual_board.board import VirtualBoard
from anywear_tools.virtual_board.chips import CHIPS
from anywear_tools.virtual_board.faults import FAULTS
from anywear_tools.virtual_board.motion import in_turn
from anywear_tools.virtual_board.wiring import WIRINGS

__all__ = ["CHIPS", "FAULTS", "WIRINGS", "VirtualBoard", "in_turn"]
