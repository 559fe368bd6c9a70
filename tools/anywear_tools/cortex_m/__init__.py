"""The bench board: real 32-bit MicroPython on an emulated Cortex-M0, M4F, RV32 or Xtensa.

    with CortexM("m0") as board:
        board.install(["anywear_core.checksum"])
        board.run("import bench; bench.restart(); sum(range(99)); print(bench.instructions())")

On Cortex-M, its `bench` module counts instructions exactly. Waiting for input and sleeping add next
to none.
"""

from anywear_tools.cortex_m.board import BoardError, CortexM
from anywear_tools.cortex_m.build import CPUS, ESP_CPUS, missing_tools

__all__ = ["CPUS", "ESP_CPUS", "BoardError", "CortexM", "missing_tools"]
