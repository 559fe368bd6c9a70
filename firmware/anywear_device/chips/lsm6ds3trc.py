"""ST LSM6DS3TR-C and LSM6DSL. The FIFO holds untagged 16-bit words, six to a frame."""

from anywear_core.native import const
from anywear_device.chips import OVERFLOW, Chip

_FIFO_STATUS1 = const(0x3A)
_OVERRUN_OR_FULL = const(0x60)  # a full FIFO's count wraps to 0

_START = (
    b"\x01\x00\x00"  # FUNC_CFG_ACCESS: the normal register page
    b"\x12\x01\x32"  # CTRL3_C: reset
    b"\x12\x44\x00"  # CTRL3_C: block data update, auto-increment
    b"\x08\x09\x00"  # FIFO_CTRL3: every sample of both sensors
    b"\x10\x34\x00"  # CTRL1_XL: 52 Hz, ±16 g
    b"\x11\x3c\xc8"  # CTRL2_G: 52 Hz, ±2000 °/s
)
_RESTART_FIFO = b"\x0a\x00\x00\x0a\x1e\x00"  # FIFO_CTRL5: bypass, then continuous at 52 Hz


class Driver(Chip):
    rate_mhz = 52_000
    poll_ms = 600  # the FIFO lasts 6.5 s
    big_endian = False
    gyro_at, accel_at = 0, 6
    accel_gain = 15682  # 0.488 mg
    gyro_gain = 16013  # 70 m°/s
    fifo_register = 0x3E

    def start(self) -> None:
        self.status = bytearray(4)
        self.frames = self.make_buffer(12)
        self.run(_START)

    def restart_fifo(self) -> None:
        self._first = True
        self.run(_RESTART_FIFO)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, _FIFO_STATUS1, status)
        count = ((status[1] & 7) << 8 | status[0]) // 6
        # The third byte is the next word's place in its frame. Out of step, samples were lost.
        return OVERFLOW if status[1] & _OVERRUN_OR_FULL or (count and status[2]) else count

    def read(self, count: int) -> int:
        self.i2c.readfrom_mem_into(self.address, self.fifo_register, self.views[count - 1])
        if self._first:
            # The first frame after a change of mode is unsound. Its successor stands in for it,
            # where there is one, which keeps the time base.
            self._first = False
            if count == 1:
                return 0
            for byte in range(12):
                self.frames[byte] = self.frames[12 + byte]
        return count
