"""ST LSM6DS3TR-C, LSM6DSL, LSM6DS3 and LSM6DS33. The FIFO holds untagged 16-bit words."""

from anywear_core.native import const
from anywear_device.chips import OVERFLOW, Chip

_FIFO_CTRL3 = const(0x08)
_FIFO_CTRL5 = const(0x0A)
_CTRL1_XL = const(0x10)
_FIFO_STATUS1 = const(0x3A)
_OVERRUN_OR_FULL = const(0x60)  # a full FIFO's count wraps to 0

_RESET = (
    b"\x01\x00\x00"  # FUNC_CFG_ACCESS: the normal register page
    b"\x12\x01\x32"  # CTRL3_C: reset
    b"\x12\x44\x00"  # CTRL3_C: block data update, auto-increment
)
_GYRO_ON = b"\x11\x3c\xc8"  # CTRL2_G: 52 Hz, ±2000 °/s
_GYRO_OFF = b"\x11\x00\x64"


class Driver(Chip):
    poll_ms = 580  # the FIFO lasts 6.5 s or more
    accel_gain = 15682  # 0.488 mg
    gyro_gain = 16013  # 70 m°/s
    fifo_register = 0x3E

    def start(self, gyro: bool, slow: bool) -> None:
        self.status = bytearray(4)
        self.lay_out(12 if gyro else 6, 6 * gyro, 0 if gyro else None)
        self.rate_mhz = 26_000 if slow else 52_000
        self._mode = 0x16 if slow else 0x1E  # continuous, at that rate
        self._count_mask = 0x0F if self.name == "lsm6ds3" else 0x07  # it has 8 KB, not 4
        self.depth = 512 * (self._count_mask + 1) // self.frame_bytes
        self.run(_RESET)
        self.write_byte(_FIFO_CTRL3, 0x09 if gyro else 0x01)  # which sensors, undecimated
        self.write_byte(_CTRL1_XL, 0x36 if slow else 0x34)  # 52 Hz, ±16 g; slow: 13 Hz low-pass
        self.run(_GYRO_ON if gyro else _GYRO_OFF)

    def restart_fifo(self) -> None:
        self._first = True
        self.write_byte(_FIFO_CTRL5, 0)  # bypass, which empties it
        self.write_byte(_FIFO_CTRL5, self._mode)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, _FIFO_STATUS1, status)
        count = 2 * ((status[1] & self._count_mask) << 8 | status[0]) // self.frame_bytes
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
            for byte in range(self.frame_bytes):
                self.frames[byte] = self.frames[self.frame_bytes + byte]
        return count
