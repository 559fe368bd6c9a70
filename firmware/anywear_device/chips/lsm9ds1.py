"""ST LSM9DS1. Its FIFO has 32 slots, read through the data registers; its axes are left-handed."""

from anywear_core.native import const
from anywear_device.chips import OVERFLOW, Chip

_OUT_GYRO = const(0x18)
_OUT_ACCEL = const(0x28)
_FIFO_SRC = const(0x2F)
_OVERRUN = const(0x40)

_START = (
    b"\x22\x05\x1e"  # CTRL_REG8: reset
    b"\x22\x44\x00"  # CTRL_REG8: block data update, auto-increment
    b"\x20\x4f\x00"  # CTRL_REG6_XL: 50 Hz alone, ±16 g, 50 Hz anti-aliasing
    b"\x23\x02\x28"  # CTRL_REG9: FIFO on
)
_GYRO_ON = b"\x10\x58\xc8"  # CTRL_REG1_G: both sensors at 59.5 Hz, ±2000 °/s
_RESTART_FIFO = b"\x2e\x00\x00\x2e\xc0\x00"  # FIFO_CTRL: bypass, then continuous


class Driver(Chip):
    poll_ms = 150  # the FIFO lasts 540 ms
    depth = 32
    mirrored = True
    accel_gain = 23522  # 0.732 mg
    gyro_gain = 16013  # 70 m°/s

    def start(self, gyro: bool, slow: bool) -> None:
        self.rate_mhz = 59_500 if gyro else 50_000
        self.lay_out(12, 6, 0 if gyro else None)
        self.views = [memoryview(self.frames)[at : at + 6] for at in range(0, len(self.frames), 6)]
        self.run(_START + _GYRO_ON * gyro)

    def restart_fifo(self) -> None:
        self.run(_RESTART_FIFO)

    def waiting(self) -> int:
        source = self.read_byte(_FIFO_SRC)
        return OVERFLOW if source & _OVERRUN else source & 0x3F

    def read(self, count: int) -> int:
        i2c, address, views = self.i2c, self.address, self.views
        for half in range(0, 2 * count, 2):
            if self.gyro_at is not None:
                i2c.readfrom_mem_into(address, _OUT_GYRO, views[half])
            i2c.readfrom_mem_into(address, _OUT_ACCEL, views[half + 1])
        return count
