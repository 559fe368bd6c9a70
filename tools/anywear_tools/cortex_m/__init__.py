"""The bench board: real 32-bit MicroPython on an emulated Cortex-M0 or M4F.

    with CortexM("m0") as board:
        board.install(["anywear_core.checksum"])
        board.run("import bench; bench.restart(); sum(range(99)); print(bench.instructions())")

Its `bench` module counts instructions exactly. Waiting for input and sleeping add next to none.
"""

from anywear_tools.cortex_m.board import BoardError, CortexM
from anywear_tools.cortex_m.build import CPUS, missing_tools

__all__ = ["CPUS", "BoardError", "CortexM", "missing_tools"]
