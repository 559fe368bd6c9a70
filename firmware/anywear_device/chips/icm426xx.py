"""TDK ICM-42688-P and ICM-42670-P. They share a frame, which has a header, and little else."""

from anywear_device.chips import OVERFLOW, Chip

_START_42688 = (
    b"\x76\x00\x00"  # bank 0
    b"\x11\x01\x02"  # DEVICE_CONFIG: reset
    b"\x4f\x09\x00"  # GYRO_CONFIG0: 50 Hz, ±2000 °/s
    b"\x50\x09\x00"  # ACCEL_CONFIG0: 50 Hz, ±16 g
    b"\x52\x66\x00"  # GYRO_ACCEL_CONFIG0: 20 Hz low-pass
    b"\x16\x40\x00"  # FIFO_CONFIG: stream
)
# FIFO_CONFIG1: the sources, with partial reads; PWR_MGMT0, after which little may change.
_BOTH_42688 = b"\x5f\x47\x00\x4e\x0f\x64"
_ACCEL_42688 = b"\x5f\x45\x00\x4e\x03\x28"
_FLUSH_42688 = b"\x4b\x02\x00"

_RESET_42670 = (
    b"\x79\x00\x00\x7c\x00\x00"  # BLK_SEL_W, BLK_SEL_R: the main registers
    b"\x02\x10\x02"  # SIGNAL_PATH_RESET: reset
    b"\x1f\x10\x00"  # PWR_MGMT0: run the clock, for the indirect write
)
_START_42670 = (
    b"\x20\x0a\x00"  # GYRO_CONFIG0: 50 Hz, ±2000 °/s
    b"\x21\x0a\x00"  # ACCEL_CONFIG0: 50 Hz, ±16 g
    b"\x35\x30\x00"  # INTF_CONFIG0: the count in bytes; big-endian
    b"\x28\x00\x00"  # FIFO_CONFIG1: stream
    b"\x79\x00\x00\x7a\x01\x00"  # the next indirect write goes to FIFO_CONFIG5
)
_BOTH_42670 = b"\x7b\x03\x01\x1f\x0f\x64"  # the sources; PWR_MGMT0
_ACCEL_42670 = b"\x7b\x01\x01\x1f\x03\x28"
_FLUSH_42670 = b"\x02\x04\x00"


class Driver(Chip):
    rate_mhz = 50_000
    poll_ms = 600  # the smaller FIFO lasts 1.3 s
    big_endian = True

    def start(self, gyro: bool, slow: bool) -> None:
        self.lay_out(16 if gyro else 8, 1, 7 if gyro else None)
        self._header = 0x6 if gyro else 0x4
        if self.name == "icm42688":
            self._flags, self._level, self.fifo_register, size = 0x2D, 0x2E, 0x30, 2048
            self.run(_START_42688 + (_BOTH_42688 if gyro else _ACCEL_42688))
        else:
            self._flags, self._level, self.fifo_register, size = 0x3A, 0x3D, 0x3F, 1024
            self.run(_RESET_42670)
            self.wait_for(0x00, 0x08, 0x08, 20)  # MCLK_RDY
            self.write_byte(0x36, self.read_byte(0x36) & ~0x0C)  # INTF_CONFIG1: I2C's spike filter
            for register in (0x23, 0x24):  # GYRO_CONFIG1, ACCEL_CONFIG1: 25 Hz low-pass
                self.write_byte(register, self.read_byte(register) & ~7 | 6)
            self.run(_START_42670 + (_BOTH_42670 if gyro else _ACCEL_42670))
        self.depth = size // self.frame_bytes

    def restart_fifo(self) -> None:
        self._is_in_step = True
        if self.name == "icm42688":
            self.run(_FLUSH_42688)
        else:
            self.run(_FLUSH_42670)
            self.wait_for(0x02, 0x04, 0, 20)
        self.read_byte(self._flags)  # clears them

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, self._level, status)
        count = (status[0] << 8 | status[1]) // self.frame_bytes
        is_full = self.read_byte(self._flags) & 0x02 or count >= self.depth
        return count if self._is_in_step and not is_full else OVERFLOW

    def read(self, count: int) -> int:
        self.i2c.readfrom_mem_into(self.address, self.fifo_register, self.views[count - 1])
        if self.frames[(count - 1) * self.frame_bytes] >> 4 != self._header:
            self._is_in_step = False
        return count if self._is_in_step else 0
