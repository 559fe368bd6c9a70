"""QST QMI8658A and C. It drops the samples that come while its FIFO is being read."""

from time import sleep_ms, ticks_diff, ticks_ms  # type: ignore[attr-defined]

from anywear_core.native import const
from anywear_device.chips import OVERFLOW, Chip

_CTRL9 = const(0x0A)
_FIFO_CTRL = const(0x14)
_FIFO_COUNT = const(0x15)
_STATUSINT = const(0x2D)
_RESET_DONE = const(0x4D)
_STREAM_128 = const(0x0E)
_EMPTY_FIFO = const(0x04)  # commands
_BEGIN_READING = const(0x05)
_DROPPED_OR_FULL = const(0xA0)

_RESET = b"\x60\xb0\x0f"
_START = (
    b"\x02\x40\x00"  # CTRL1: auto-increment, little-endian
    b"\x09\x80\x00"  # CTRL8: a command's end shows in STATUSINT
    b"\x03\x37\x00"  # CTRL2: ±16 g
    b"\x04\x77\x00"  # CTRL3: ±2048 °/s, at the same rate
    b"\x06\x00\x00"  # CTRL5: no further filter
    b"\x14\x0e\x00"  # FIFO_CTRL: 128 frames, dropping the oldest
)
_BOTH = b"\x08\x03\xdc"  # CTRL7
_ACCEL = b"\x08\x01\x3c"


class Driver(Chip):
    poll_ms = 230  # one burst, even at the higher rate
    depth = 128
    gyro_gain = 14298  # 16 counts a °/s
    fifo_register = 0x17

    def start(self, gyro: bool, slow: bool) -> None:
        self.rate_mhz = 56_050 if gyro else 62_500
        self.lay_out(12 if gyro else 6, 0, 6 if gyro else None)
        self.run(_RESET)
        self.wait_for(_RESET_DONE, 0xFF, 0x80, 1800)
        self.run(_START + (_BOTH if gyro else _ACCEL))

    def restart_fifo(self) -> None:
        self._missed = False
        self._command(_EMPTY_FIFO)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, _FIFO_COUNT, status)
        if self._missed or status[1] & _DROPPED_OR_FULL:
            return OVERFLOW
        return 2 * ((status[1] & 3) << 8 | status[0]) // self.frame_bytes

    def read(self, count: int) -> int:
        """Just after one sample, so as to be done before the next."""
        period_ms = 1_000_000 // self.rate_mhz
        words = self.read_byte(_FIFO_COUNT)
        for _ in range(3 * period_ms):
            began, before = ticks_ms(), words
            sleep_ms(1)
            words = self.read_byte(_FIFO_COUNT)
            if words != before and ticks_diff(ticks_ms(), began) < period_ms // 4:  # no stall
                break
        self._command(_BEGIN_READING)
        self.i2c.readfrom_mem_into(self.address, self.fifo_register, self.views[count - 1])
        self.write_byte(_FIFO_CTRL, _STREAM_128)
        self._missed = self._missed or ticks_diff(ticks_ms(), began) >= period_ms
        return count

    def _command(self, code: int) -> None:
        self.write_byte(_CTRL9, code)
        self.wait_for(_STATUSINT, 0x80, 0x80, 100)
        self.write_byte(_CTRL9, 0)
