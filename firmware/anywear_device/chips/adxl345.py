"""Analog Devices ADXL345, an accelerometer. Its FIFO gives one frame a transfer."""

from anywear_core.native import const
from anywear_device.chips import BURST_FRAMES, OVERFLOW, Chip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DATA = const(0x32)
_FIFO_STATUS = const(0x39)
_FROZEN_REPEATS = const(32)  # its noise is below one count

_START = (  # it has no reset
    b"\x2d\x00\x00"  # POWER_CTL: standby
    b"\x1e\x00\x00\x1f\x00\x00\x20\x00\x00"  # OFSX, OFSY, OFSZ: no offsets
    b"\x2c\x09\x00"  # BW_RATE: 50 Hz
    b"\x2e\x00\x00"  # INT_ENABLE: none
    b"\x31\x0b\x00"  # DATA_FORMAT: ±16 g at full resolution
    b"\x2d\x08\x28"  # POWER_CTL: measure
)
_RESTART_FIFO = b"\x38\x00\x00\x38\x9f\x00"  # FIFO_CTL: bypass, then stream


class Driver(Chip):
    rate_mhz = 50_000
    poll_ms = 240  # the FIFO lasts 640 ms
    depth = 32
    accel_gain = 125_324  # 3.9 mg, for a count of 13 bits

    def start(self, gyro: bool, slow: bool) -> None:
        self.lay_out(6, 0)
        self.views = [memoryview(self.frames)[6 * at : 6 * at + 6] for at in range(BURST_FRAMES)]
        self.run(_START)

    def restart_fifo(self) -> None:
        self.run(_RESTART_FIFO)

    def waiting(self) -> int:
        count = self.read_byte(_FIFO_STATUS) & 0x3F
        return OVERFLOW if count >= self.depth else count

    def read(self, count: int) -> int:
        for frame in range(count):
            self.i2c.readfrom_mem_into(self.address, _DATA, self.views[frame])
        return count

    def is_frozen(self, repeats: int, sample: "Any") -> bool:
        return repeats >= _FROZEN_REPEATS
