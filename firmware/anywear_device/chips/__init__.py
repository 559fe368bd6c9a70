"""One driver a chip. Each runs at about 50 Hz, ±16 g and ±2000 °/s, through its FIFO.

A driver is a `Chip` that adds

    start()          reset and configure, and wait until the sensors have settled
    restart_fifo()   empty the FIFO and let it fill
    waiting()        whole frames in the FIFO, or OVERFLOW

and says where the axes lie in a frame. Gains are Q14 chain units (anywear_core.units) a count.
"""

from time import sleep_ms  # type: ignore[attr-defined]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

BURST_FRAMES = 16
OVERFLOW = -1


class Device:
    def __init__(self, i2c: "Any", address: int) -> None:
        self.i2c, self.address = i2c, address
        self._byte = bytearray(1)

    def read_byte(self, register: int) -> int:
        self.i2c.readfrom_mem_into(self.address, register, self._byte)
        return self._byte[0]

    def run(self, script: bytes) -> None:
        """A script is triples of register, value and milliseconds to wait after writing it."""
        for at in range(0, len(script), 3):
            self.i2c.writeto_mem(self.address, script[at], script[at + 1 : at + 2])
            if script[at + 2]:
                sleep_ms(script[at + 2])


class Chip(Device):
    poll_ms = 280  # short enough that the FIFO outlasts a further stall of 300 ms
    frame_bytes = 12
    mirrored = False  # whether x must be negated to make the axes right-handed
    fifo_register = 0

    def __init__(self, i2c: "Any", address: int, name: str, identity: int) -> None:
        super().__init__(i2c, address)
        self.name, self.identity = name, identity
        self.status = bytearray(2)

    def make_buffer(self, unit: int) -> bytearray:
        """Also a view of it for each length of burst, since slicing allocates."""
        buffer = bytearray(unit * BURST_FRAMES)
        self.views = [memoryview(buffer)[: unit * (n + 1)] for n in range(BURST_FRAMES)]
        return buffer

    def read(self, count: int) -> int:
        """Move `count` frames from the FIFO to `frames`. Returns how many are now there."""
        self.i2c.readfrom_mem_into(self.address, self.fifo_register, self.views[count - 1])
        return count
