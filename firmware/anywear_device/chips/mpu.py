"""InvenSense MPU-6050, MPU-6500, MPU-9250 and MPU6886, and the clones sold under those names."""

from anywear_core.native import const
from anywear_device.chips import OVERFLOW, Chip

_INT_STATUS = const(0x3A)
_FIFO_COUNT = const(0x72)
_FIFO_OVERFLOW = const(0x10)
_GENUINE_6050 = const(0x68)

_START = (
    b"\x6b\x80\x64"  # PWR_MGMT_1: reset
    b"\x6b\x01\x0a"  # PWR_MGMT_1: awake, on the gyroscope's clock
    b"\x6c\x00\x00"  # PWR_MGMT_2: all axes on
    b"\x1a\x04\x00"  # CONFIG: 20 Hz low-pass
    b"\x19\x13\x00"  # SMPLRT_DIV: 50 Hz
    b"\x1b\x18\x00"  # GYRO_CONFIG: ±2000 °/s
    b"\x1c\x18\x00"  # ACCEL_CONFIG: ±16 g
    b"\x38\x10\x64"  # INT_ENABLE: flag an overflow
)
_ACCEL_LOW_PASS = b"\x1d\x04\x00"  # ACCEL_CONFIG2: 20 Hz
_OPEN_BYPASS = b"\x37\x02\x00"  # INT_PIN_CFG: put the magnetometer on the bus
_FIFO_SOURCES = b"\x23\x78\x00"  # FIFO_EN
_MPU6886_EXTRAS = b"\x69\x02\x00\x23\x18\x00"  # ACCEL_INTEL_CTRL: full range; FIFO_EN
_STOP_FIFO = b"\x6a\x00\x00\x6a\x04\x01"  # USER_CTRL: the 6050 resets its FIFO only while off
_START_FIFO = b"\x6a\x40\x00"


class Driver(Chip):
    rate_mhz = 50_000
    big_endian = True
    accel_at, gyro_at = 0, 6
    accel_gain = 15691  # 2048 counts a g
    gyro_gain = 13949  # 16.4 counts a °/s
    fifo_register = 0x74

    def start(self) -> None:
        self.run(_START)
        if self.identity != _GENUINE_6050:
            self.run(_ACCEL_LOW_PASS)
        if self.name == "mpu9250":
            self.run(_OPEN_BYPASS)
        if self.name == "mpu6886":
            self.frame_bytes, self.gyro_at = 14, 8  # the temperature comes between
            self.run(_MPU6886_EXTRAS)
        else:
            self.run(_FIFO_SOURCES)
        self._capacity = 1024 if self.identity == _GENUINE_6050 or self.name == "mpu6886" else 512
        self.frames = self.make_buffer(self.frame_bytes)

    def restart_fifo(self) -> None:
        self.run(_STOP_FIFO)
        self.read_byte(_INT_STATUS)  # clears the flag
        self.run(_START_FIFO)

    def waiting(self) -> int:
        status = self.status
        self.i2c.readfrom_mem_into(self.address, _FIFO_COUNT, status)
        size = (status[0] & 0x1F) << 8 | status[1]
        if self.read_byte(_INT_STATUS) & _FIFO_OVERFLOW or size >= self._capacity:
            return OVERFLOW
        return size // self.frame_bytes
