"""Bosch BMI160 and BMI270. Their FIFOs hold bare frames, gyroscope first, and flag no overflow."""

from time import sleep_ms  # type: ignore[attr-defined]

from anywear_core.native import const, ptr8, viper
from anywear_device.chips import OVERFLOW, Chip

CONFIGURATION = "bmi270.bin"  # Bosch's program for the chip; `flash` packs it where there is room

_INTERNAL_STATUS = const(0x21)
_GYR_CAS = const(0x3C)
_INIT_ADDR = const(0x5B)
_INIT_DATA = const(0x5E)
_CONFIGURATION_BYTES = const(8192)
_CHUNK_BYTES = const(128)

_START_160 = (
    b"\x7e\xb6\x0a"  # CMD: reset
    b"\x7e\x11\x0a"  # CMD: accelerometer on
    b"\x40\x27\x00"  # ACC_CONF: 50 Hz
    b"\x41\x0c\x00"  # ACC_RANGE: ±16 g
    b"\x42\x27\x00"  # GYR_CONF: 50 Hz
    b"\x43\x00\x00"  # GYR_RANGE: ±2000 °/s
)
_BOTH_160 = b"\x7e\x15\x78\x47\xc0\x00"  # CMD: gyroscope on; FIFO_CONFIG_1: both, no headers
_ACCEL_160 = b"\x47\x40\x28"

_RESET_270 = (
    b"\x7e\xb6\x0a"  # CMD: reset
    b"\x7c\x00\x01"  # PWR_CONF: no power saving
    b"\x59\x00\x00"  # INIT_CTRL: ready to load
)
_LOADED_270 = b"\x59\x01\x14"
_START_270 = (
    b"\x7c\x00\x01"  # PWR_CONF: no power saving
    b"\x40\xa7\x00"  # ACC_CONF: 50 Hz
    b"\x41\x03\x00"  # ACC_RANGE: ±16 g
    b"\x42\xa7\x00"  # GYR_CONF: 50 Hz
    b"\x43\x00\x00"  # GYR_RANGE: ±2000 °/s
    b"\x48\x00\x00"  # FIFO_CONFIG_0: overwrite the oldest
    b"\x2f\x00\x00"  # FEAT_PAGE: the one with the cross-axis term
)
_BOTH_270 = b"\x49\xc0\x00\x7d\x06\x64"  # FIFO_CONFIG_1: both, no headers; PWR_CTRL: both on
_ACCEL_270 = b"\x49\x40\x00\x7d\x04\x28"
_FLUSH = b"\x7e\xb0\x00"


@viper
def _uncouple(frames: ptr8, count: int, factor: int) -> None:
    """The BMI270's rate about x holds `factor` / 512 of that about z."""
    for frame in range(count):
        at = 12 * frame
        x = ((frames[at + 1] ^ 128) - 128 << 8) + frames[at]
        x -= (((frames[at + 5] ^ 128) - 128 << 8) + frames[at + 4]) * factor + 256 >> 9
        if (x >> 15) + 1 >> 1:  # beyond 16 bits
            x = (x >> 31 | 1) * 32767
        frames[at] = x & 0xFF
        frames[at + 1] = x >> 8 & 0xFF


class Driver(Chip):
    rate_mhz = 50_000
    poll_ms = 600  # the smaller FIFO lasts 1.7 s

    def start(self, gyro: bool, slow: bool) -> None:
        self.lay_out(12 if gyro else 6, 6 * gyro, 0 if gyro else None)
        self._coupling = 0
        if self.name == "bmi160":
            self._level, self.fifo_register, size = 0x22, 0x24, 1024
            self.run(_START_160 + (_BOTH_160 if gyro else _ACCEL_160))
        else:
            self._level, self.fifo_register, size = 0x24, 0x26, 2048
            self._configure()
            self.run(_START_270 + (_BOTH_270 if gyro else _ACCEL_270))
            if gyro:
                self._coupling = (self.read_byte(_GYR_CAS) & 0x7F ^ 0x40) - 0x40
        self.depth = size // self.frame_bytes - 2

    def restart_fifo(self) -> None:
        self.run(_FLUSH)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, self._level, status)
        count = ((status[1] & 0x3F) << 8 | status[0]) // self.frame_bytes
        return OVERFLOW if count >= self.depth else count

    def read(self, count: int) -> int:
        self.i2c.readfrom_mem_into(self.address, self.fifo_register, self.views[count - 1])
        if self._coupling:
            _uncouple(self.frames, count, self._coupling)
        return count

    def _configure(self) -> None:
        try:
            file = open("/anywear/" + CONFIGURATION, "rb")
        except OSError:
            from bmi270 import BMI270  # the Nano 33 BLE's MicroPython has one, which loads it

            BMI270(self.i2c, address=self.address)
            sleep_ms(20)
        else:
            with file:
                self.run(_RESET_270)
                chunk = bytearray(_CHUNK_BYTES)
                for word in range(0, _CONFIGURATION_BYTES // 2, _CHUNK_BYTES // 2):
                    file.readinto(chunk)
                    self.i2c.writeto_mem(self.address, _INIT_ADDR, bytes([word & 15, word >> 4]))
                    self.i2c.writeto_mem(self.address, _INIT_DATA, chunk)
            self.run(_LOADED_270)
        self.wait_for(_INTERNAL_STATUS, 0x0F, 0x01, 150)
