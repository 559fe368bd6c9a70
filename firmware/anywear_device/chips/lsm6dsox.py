"""ST LSM6DSOX and LSM6DSO. The FIFO holds tagged words, one sensor each, in no fixed order."""

from anywear_core.native import const, ptr8, viper
from anywear_device.chips import OVERFLOW, Chip

_FIFO_STATUS1 = const(0x3A)
_OVERRUN = const(0x48)  # now, or since the last look
_HELD = const(192)  # after the 16 frames: the frame being assembled, then
_HAVE = const(204)  # the tags that it has, and
_SLOT = const(205)  # its time slot

_START = (
    b"\x01\x00\x00"  # FUNC_CFG_ACCESS: the normal register page
    b"\x12\x01\x14"  # CTRL3_C: reset
    b"\x18\xe2\x00"  # CTRL9_XL: I3C off
    b"\x12\x44\x00"  # CTRL3_C: block data update, auto-increment
    b"\x09\x33\x00"  # FIFO_CTRL3: batch both sensors at 52 Hz
    b"\x10\x34\x00"  # CTRL1_XL: 52 Hz, ±16 g
    b"\x11\x3c\xc8"  # CTRL2_G: 52 Hz, ±2000 °/s
)
_RESTART_FIFO = b"\x0a\x00\x00\x0a\x06\x00"  # FIFO_CTRL4: bypass, then continuous


@viper
def _pair(words: ptr8, size: int, frames: ptr8) -> int:
    """Join the gyroscope word (tag 1) and accelerometer word (tag 2) of each time slot."""
    count = 0
    at = 0
    while at < size:
        tag = words[at] >> 3
        if tag == 1 or tag == 2:
            if words[at] & 6 != frames[_SLOT]:
                frames[_SLOT] = words[at] & 6
                frames[_HAVE] = 0
            for byte in range(6):
                frames[_HELD - 6 + 6 * tag + byte] = words[at + 1 + byte]
            frames[_HAVE] |= tag
            if frames[_HAVE] == 3:
                for byte in range(12):
                    frames[12 * count + byte] = frames[_HELD + byte]
                frames[_HAVE] = 0
                count += 1
        at += 7
    return count


class Driver(Chip):
    rate_mhz = 52_000
    big_endian = False
    gyro_at, accel_at = 0, 6
    accel_gain = 15682  # 0.488 mg
    gyro_gain = 16013  # 70 m°/s
    fifo_register = 0x78

    def start(self) -> None:
        self._words = self.make_buffer(14)
        self.frames = bytearray(_SLOT + 1)
        self.run(_START)

    def restart_fifo(self) -> None:
        self.frames[_HAVE] = 0
        self.run(_RESTART_FIFO)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, _FIFO_STATUS1, status)
        return OVERFLOW if status[1] & _OVERRUN else ((status[1] & 3) << 8 | status[0]) >> 1

    def read(self, count: int) -> int:
        self.i2c.readfrom_mem_into(self.address, self.fifo_register, self.views[count - 1])
        return _pair(self._words, 14 * count, self.frames)
