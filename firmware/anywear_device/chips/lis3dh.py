"""ST LIS3DH, an accelerometer. It has 10 bits, so it runs at ±8 g, in steps of 16 mg."""

from anywear_core.native import const
from anywear_core.units import ACCEL_PER_MS2
from anywear_device.chips import OVERFLOW, Chip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FIFO_SRC = const(0x2F)
_FULL = const(0x40)

_START = (  # it has no reset
    b"\x20\x47\x00"  # CTRL_REG1: 50 Hz, all axes
    b"\x21\x00\x00"  # CTRL_REG2: no high-pass filter
    b"\x22\x00\x00"  # CTRL_REG3: no interrupts
    b"\x23\xa0\x00"  # CTRL_REG4: block data update, ±8 g
    b"\x24\x40\x28"  # CTRL_REG5: FIFO on
)
_RESTART_FIFO = b"\x2e\x00\x00\x2e\x80\x00"  # FIFO_CTRL_REG: bypass, then stream


class Driver(Chip):
    rate_mhz = 50_000
    poll_ms = 240  # the FIFO lasts 640 ms
    depth = 32
    accel_gain = 8034  # 0.25 mg
    is_noisy = False
    fifo_register = 0x80 | 0x28  # bit 7 asks for a burst

    def start(self, gyro: bool, slow: bool) -> None:
        self.lay_out(6, 0)
        self.run(_START)

    def restart_fifo(self) -> None:
        self.run(_RESTART_FIFO)

    def waiting(self) -> int:
        source = self.read_byte(_FIFO_SRC)
        return OVERFLOW if source & _FULL else source & 0x1F

    def is_frozen(self, repeats: int, sample: "Any") -> bool:
        """At rest it may repeat itself for ever, but then it reads about 1 g."""
        squared = sample[0] * sample[0] + sample[1] * sample[1] + sample[2] * sample[2]
        return not (8 * ACCEL_PER_MS2) ** 2 < squared < (12 * ACCEL_PER_MS2) ** 2
