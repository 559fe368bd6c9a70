"""InvenSense ICM-20948. Its registers lie in four banks, and its clock may be 9 % out."""

from anywear_core.native import const
from anywear_device.chips import OVERFLOW, Chip

_GYRO_SMPLRT_DIV = const(0x00)  # in bank 2
_ACCEL_SMPLRT_DIV = const(0x11)  # in bank 2
_PWR_MGMT_2 = const(0x07)
_INT_STATUS_2 = const(0x1B)
_FIFO_EN_2 = const(0x67)
_FIFO_COUNT = const(0x70)

_START = (
    b"\x7f\x00\x00"  # bank 0
    b"\x06\x80\x64"  # PWR_MGMT_1: reset
    b"\x06\x01\x0a"  # PWR_MGMT_1: awake
    b"\x05\x00\x00"  # LP_CONFIG: no duty cycling
    b"\x7f\x20\x00"  # bank 2
    b"\x09\x01\x00"  # ODR_ALIGN_EN: both sensors sample together
    b"\x01\x27\x00"  # GYRO_CONFIG_1: 24 Hz low-pass, ±2000 °/s
    b"\x14\x27\x00"  # ACCEL_CONFIG: 24 Hz low-pass, ±16 g
)
_FINISH = (
    b"\x7f\x00\x00"  # bank 0
    b"\x0f\x02\x00"  # INT_PIN_CFG: put the magnetometer on the bus
    b"\x12\x1f\x64"  # INT_ENABLE_2: flag an overflow
)
# It writes for as long as FIFO_EN_2 names a source, so a reset could cut a frame in two.
_STOP_FIFO = (
    b"\x67\x00\x00"  # FIFO_EN_2: none
    b"\x03\x00\x00"  # USER_CTRL: off
    b"\x68\x1f\x00\x68\x00\x00"  # FIFO_RST: set, then clear
)
_START_FIFO = b"\x03\x40\x00"


class Driver(Chip):
    big_endian = True
    fifo_register = 0x72

    def start(self, gyro: bool, slow: bool) -> None:
        divisor = 40 if slow else 22
        self.rate_mhz, self.poll_ms = 1_125_000 // divisor, 520 if slow else 280
        self.lay_out(12 if gyro else 6, 0, 6 if gyro else None)
        self._sources = 0x1E if gyro else 0x10
        self.run(_START)
        self.write_byte(_GYRO_SMPLRT_DIV, divisor - 1)
        self.write_byte(_ACCEL_SMPLRT_DIV, divisor - 1)
        self.run(_FINISH)
        self.write_byte(_PWR_MGMT_2, 0x00 if gyro else 0x07)

    def restart_fifo(self) -> None:
        self.run(_STOP_FIFO)
        self.read_byte(_INT_STATUS_2)  # clears the flags
        self.run(_START_FIFO)
        self.write_byte(_FIFO_EN_2, self._sources)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, _FIFO_COUNT, status)
        size = (status[0] & 0x1F) << 8 | status[1]
        # Sources give the FIFO's size as 512 and as 4096 bytes. Whole frames fill neither exactly.
        if self.read_byte(_INT_STATUS_2) & 0x1F or size == 512 or size >= 4096:
            return OVERFLOW
        return size // self.frame_bytes
