"""InvenSense MPU-6050, MPU-6500, MPU-9250 and MPU6886, and the clones sold under those names."""

from anywear_core.native import const
from anywear_device.chips import OVERFLOW, Chip

_SMPLRT_DIV = const(0x19)
_FIFO_EN = const(0x23)
_INT_STATUS = const(0x3A)
_FIFO_COUNT = const(0x72)
_FIFO_OVERFLOW = const(0x10)
_GENUINE_6050 = const(0x68)

_START = (
    b"\x6b\x80\x64"  # PWR_MGMT_1: reset
    b"\x6b\x01\x0a"  # PWR_MGMT_1: awake, on the gyroscope's clock
    b"\x6c\x00\x00"  # PWR_MGMT_2: all axes on
    b"\x1a\x04\x00"  # CONFIG: 20 Hz low-pass
    b"\x1b\x18\x00"  # GYRO_CONFIG: ±2000 °/s
    b"\x1c\x18\x00"  # ACCEL_CONFIG: ±16 g
    b"\x38\x10\x64"  # INT_ENABLE: flag an overflow
)
_GYRO_OFF = b"\x6b\x00\x00\x6c\x07\x0a"  # PWR_MGMT_1: its own oscillator; PWR_MGMT_2: standby
_ACCEL_LOW_PASS = b"\x1d\x04\x00"  # ACCEL_CONFIG2: 20 Hz
_OPEN_BYPASS = b"\x37\x02\x00"  # INT_PIN_CFG: put the magnetometer on the bus
_FULL_RANGE = b"\x69\x02\x00"  # ACCEL_INTEL_CTRL, of the MPU6886
# The later chips write for as long as FIFO_EN names a source, so a reset could cut a frame in two.
_STOP_FIFO = b"\x23\x00\x00\x6a\x00\x00\x6a\x04\x01"  # FIFO_EN: none; USER_CTRL: off, then reset
_START_FIFO = b"\x6a\x40\x00"


class Driver(Chip):
    big_endian = True
    fifo_register = 0x74

    def start(self, gyro: bool, slow: bool) -> None:
        self.run(_START)
        period_ms = 38 if slow else 20
        self.write_byte(_SMPLRT_DIV, period_ms - 1)
        self.rate_mhz, self.poll_ms = 1_000_000 // period_ms, 560 if slow else 280
        if not gyro:
            self.run(_GYRO_OFF)
        if self.identity != _GENUINE_6050:
            self.run(_ACCEL_LOW_PASS)
        if self.name == "mpu9250":
            self.run(_OPEN_BYPASS)
        is_6886 = self.name == "mpu6886"
        if is_6886:
            self.run(_FULL_RANGE)
        after_accel = 8 if is_6886 else 6  # it always adds the temperature
        self.lay_out(after_accel + 6 * gyro, 0, after_accel if gyro else None)
        self._sources = (0x18 if is_6886 else 0x78) if gyro else 0x08
        self._capacity = 1024 if self.identity == _GENUINE_6050 or is_6886 else 512

    def restart_fifo(self) -> None:
        self.run(_STOP_FIFO)
        self.read_byte(_INT_STATUS)  # clears the flag
        self.run(_START_FIFO)
        self.write_byte(_FIFO_EN, self._sources)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, _FIFO_COUNT, status)
        size = (status[0] & 0x1F) << 8 | status[1]
        if self.read_byte(_INT_STATUS) & _FIFO_OVERFLOW or size >= self._capacity:
            return OVERFLOW
        return size // self.frame_bytes
