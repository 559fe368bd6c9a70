"""A board without hardware: real MicroPython, a simulated chip, and a port that any tool opens."""

from anywear.board.virtual.board import VirtualBoard
from anywear.board.virtual.chips import CHIPS
from anywear.board.virtual.faults import FAULTS
from anywear.board.virtual.motion import in_turn
from anywear.board.virtual.wiring import WIRINGS

__all__ = ["CHIPS", "FAULTS", "WIRINGS", "VirtualBoard", "in_turn"]
