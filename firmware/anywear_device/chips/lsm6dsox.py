"""ST LSM6DSOX, LSM6DSO, LSM6DSO32 and ISM330DHCX. The FIFO holds tagged words, in any order."""

from anywear_core.native import const, ptr8, viper
from anywear_device.chips import OVERFLOW, Chip

_FIFO_CTRL3 = const(0x09)
_CTRL1_XL = const(0x10)
_FIFO_STATUS1 = const(0x3A)
_OVERRUN = const(0x48)  # now, or since the last look
_HAVE = const(204)  # after 16 frames and a half-made one: the tags that it has,
_HALF_MADE = const(205)  # where it lies, and
_SLOT = const(206)  # its time slot

_RESET = (
    b"\x01\x00\x00"  # FUNC_CFG_ACCESS: the normal register page
    b"\x12\x01\x32"  # CTRL3_C: reset
    b"\x18\xe2\x00"  # CTRL9_XL: I3C off
    b"\x12\x44\x00"  # CTRL3_C: block data update, auto-increment
)
_GYRO_ON = b"\x11\x3c\xc8"  # CTRL2_G: 52 Hz, ±2000 °/s
_GYRO_OFF = b"\x11\x00\x64"
_RESTART_FIFO = b"\x0a\x00\x00\x0a\x06\x00"  # FIFO_CTRL4: bypass, then continuous


@viper
def _pair(words: ptr8, size: int, frames: ptr8, wanted: int) -> int:
    """Join the gyroscope word (tag 1) and accelerometer word (tag 2) of each time slot.

    `wanted` is the sum of the tags that make a frame. A frame that a burst leaves half made
    is carried over to the next.
    """
    have = frames[_HAVE]
    if have:
        for byte in range(12):
            frames[byte] = frames[frames[_HALF_MADE] + byte]
    frame = 0
    at = 0
    while at < size:
        tag = words[at] >> 3
        if tag == 1 or tag == 2:
            if words[at] & 6 != frames[_SLOT]:
                frames[_SLOT] = words[at] & 6
                have = 0
            to = frame + 6 * tag - 6
            frames[to] = words[at + 1]
            frames[to + 1] = words[at + 2]
            frames[to + 2] = words[at + 3]
            frames[to + 3] = words[at + 4]
            frames[to + 4] = words[at + 5]
            frames[to + 5] = words[at + 6]
            have |= tag
            if have == wanted:
                have = 0
                frame += 12
        at += 7
    frames[_HAVE] = have
    frames[_HALF_MADE] = frame
    return frame // 12


class Driver(Chip):
    poll_ms = 580  # the FIFO lasts 4.9 s
    accel_gain = 15682  # 0.488 mg
    gyro_gain = 16013  # 70 m°/s
    fifo_register = 0x78
    frame_bytes, accel_at = 12, 6

    def start(self, gyro: bool, slow: bool) -> None:
        self.gyro_at, self._sensors = (0, 2) if gyro else (None, 1)
        self.rate_mhz, rate = (26_000, 2) if slow else (52_000, 3)
        self._words = self.make_buffer(7 * self._sensors)
        self.frames = bytearray(_SLOT + 1)
        self.run(_RESET)
        self.write_byte(_FIFO_CTRL3, (rate << 4) * gyro | rate)
        range_16_g = 0x0C if self.name == "lsm6dso32" else 0x04
        self.write_byte(_CTRL1_XL, 0x30 | range_16_g | 2 * slow)  # 52 Hz; slow: 13 Hz low-pass
        self.run(_GYRO_ON if gyro else _GYRO_OFF)

    def restart_fifo(self) -> None:
        self.frames[_HAVE] = 0
        self.run(_RESTART_FIFO)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, _FIFO_STATUS1, status)
        words = (status[1] & 3) << 8 | status[0]
        return OVERFLOW if status[1] & _OVERRUN else words // self._sensors

    def read(self, count: int) -> int:
        self.i2c.readfrom_mem_into(self.address, self.fifo_register, self.views[count - 1])
        return _pair(self._words, 7 * self._sensors * count, self.frames, self._sensors + 1)
