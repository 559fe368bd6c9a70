"""One driver a family of chips. Each samples through its FIFO, at ±2000 °/s and mostly ±16 g.

A driver is a `Chip` that adds

    start(gyro, slow)   reset and configure, and wait until the sensors have settled
    restart_fifo()      empty the FIFO and let it fill
    waiting()           whole frames in the FIFO, or OVERFLOW

and says where the axes lie in a frame. Without `gyro`, that sensor is left off. The rate is about
50 Hz; with `slow`, a chip that keeps its filters at half that rate delivers half the frames.
Gains are Q14 chain units (anywear_core.units) a count.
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

    def write_byte(self, register: int, value: int) -> None:
        self._byte[0] = value
        self.i2c.writeto_mem(self.address, register, self._byte)

    def run(self, script: bytes) -> None:
        """A script is triples of register, value and milliseconds to wait after writing it."""
        for at in range(0, len(script), 3):
            self.write_byte(script[at], script[at + 1])
            if script[at + 2]:
                sleep_ms(script[at + 2])

    def wait_for(self, register: int, mask: int, value: int, most_ms: int) -> None:
        for _ in range(most_ms):
            try:
                if self.read_byte(register) & mask == value:
                    return
            except OSError:  # a chip may not answer while it resets
                pass
            sleep_ms(1)
        raise OSError("timed out")


class Chip(Device):
    poll_ms = 280  # short enough that the FIFO outlasts a further stall of 300 ms
    depth = 0  # frames, of a FIFO that keeps no sign of an overflow once it is read
    accel_gain = 15691  # 2048 counts a g
    gyro_gain = 13949  # 16.4 counts a °/s
    big_endian = False
    mirrored = False  # whether x must be negated to make the axes right-handed
    is_noisy = True  # whether its readings change even at rest
    fifo_register = 0

    def __init__(self, i2c: "Any", address: int, name: str, identity: int) -> None:
        super().__init__(i2c, address)
        self.name, self.identity = name, identity
        self.status = bytearray(2)

    def lay_out(self, size: int, accel_at: int, gyro_at: "int | None" = None) -> None:
        """Say what a frame holds, and make room for a burst of them."""
        self.frame_bytes, self.accel_at, self.gyro_at = size, accel_at, gyro_at
        self.frames = self.make_buffer(size)

    def make_buffer(self, unit: int) -> bytearray:
        """Also a view of it for each length of burst, since slicing allocates."""
        buffer = bytearray(unit * BURST_FRAMES)
        self.views = [memoryview(buffer)[: unit * (n + 1)] for n in range(BURST_FRAMES)]
        return buffer

    def read(self, count: int) -> int:
        """Move `count` frames from the FIFO to `frames`. Returns how many are now there."""
        self.i2c.readfrom_mem_into(self.address, self.fifo_register, self.views[count - 1])
        return count

    def is_frozen(self, repeats: int, sample: "Any") -> bool:
        """Asked after eight repeats of one sample, which noise all but rules out."""
        return True
