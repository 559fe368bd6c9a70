"""InvenSense ICM-20948. Its registers lie in four banks, and its clock may be 9 % out."""

from anywear_core.native import const
from anywear_device.chips import OVERFLOW, Chip

_INT_STATUS_2 = const(0x1B)
_FIFO_COUNT = const(0x70)

_START = (
    b"\x7f\x00\x00"  # bank 0
    b"\x06\x80\x64"  # PWR_MGMT_1: reset
    b"\x06\x01\x0a"  # PWR_MGMT_1: awake
    b"\x07\x00\x00"  # PWR_MGMT_2: all axes on
    b"\x05\x00\x00"  # LP_CONFIG: no duty cycling
    b"\x7f\x20\x00"  # bank 2
    b"\x09\x01\x00"  # ODR_ALIGN_EN: both sensors sample together
    b"\x01\x27\x00"  # GYRO_CONFIG_1: 24 Hz low-pass, ±2000 °/s
    b"\x14\x27\x00"  # ACCEL_CONFIG: 24 Hz low-pass, ±16 g
    b"\x00\x15\x00"  # GYRO_SMPLRT_DIV: 1125 Hz / 22
    b"\x10\x00\x00"  # ACCEL_SMPLRT_DIV: the same
    b"\x11\x15\x00"
    b"\x7f\x00\x00"  # bank 0
    b"\x0f\x02\x00"  # INT_PIN_CFG: put the magnetometer on the bus
    b"\x12\x1f\x00"  # INT_ENABLE_2: flag an overflow
    b"\x67\x1e\x64"  # FIFO_EN_2: accelerometer and gyroscope
)
_STOP_FIFO = b"\x03\x00\x00\x68\x1f\x00\x68\x00\x00"  # USER_CTRL: off; FIFO_RST: set, then clear
_START_FIFO = b"\x03\x40\x00"


class Driver(Chip):
    rate_mhz = 51_136
    big_endian = True
    accel_at, gyro_at = 0, 6
    accel_gain = 15691  # 2048 counts a g
    gyro_gain = 13949  # 16.4 counts a °/s
    fifo_register = 0x72

    def start(self) -> None:
        self.frames = self.make_buffer(12)
        self.run(_START)

    def restart_fifo(self) -> None:
        self.run(_STOP_FIFO)
        self.read_byte(_INT_STATUS_2)  # clears the flags
        self.run(_START_FIFO)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, _FIFO_COUNT, status)
        size = (status[0] & 0x1F) << 8 | status[1]
        # Sources give the FIFO's size as 512 and as 4096 bytes. Whole frames fill neither exactly.
        if self.read_byte(_INT_STATUS_2) & 0x1F or size == 512 or size >= 4096:
            return OVERFLOW
        return size // 12
