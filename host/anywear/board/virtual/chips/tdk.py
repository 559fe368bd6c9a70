"""TDK's ICM-42688-P and ICM-42670-P: big-endian, with a header on each frame."""

from typing import ClassVar

import numpy as np

from anywear.board.virtual.chips.base import FrameFifo, Imu

_INVALID = -32768
_TEMPERATURE, _TIMESTAMP = b"\x12", b"\x34\x56"


class _Icm426(Imu):
    ADDRESS = 0x68
    POWER = GYRO_CONFIG = ACCEL_CONFIG = STATUS = FIFO_COUNT = FIFO_DATA = DATA = 0
    CODE_OF_50_HZ = FIFO_BYTES = 0
    GYRO_START_SECONDS = 0.0

    def reset(self) -> None:
        super().reset()
        self.registers[0x75] = self.identity
        self.fifo = FrameFifo()
        self._gyro_ready_at = 0.0

    def fifo_sources(self) -> int:
        """Bit 0 for the accelerometer and bit 1 for the gyroscope; 0 in bypass."""
        raise NotImplementedError

    def gyro_is_on(self) -> bool:
        return self.registers[self.POWER] & 0x0C == 0x0C

    def rate(self) -> float:
        accel, gyro = (self.registers[at] & 15 for at in (self.ACCEL_CONFIG, self.GYRO_CONFIG))
        if self.registers[self.POWER] & 3 != 3 or (self.gyro_is_on() and accel != gyro):
            return 0
        return 50 * 2.0 ** (self.CODE_OF_50_HZ - accel)

    def counts_per_unit(self) -> tuple[float, float]:
        accel, gyro = (self.registers[at] >> 5 for at in (self.ACCEL_CONFIG, self.GYRO_CONFIG))
        return 2048 << accel, 16.4 * 2**gyro

    def store(self, counts: np.ndarray) -> None:
        frames = np.maximum(counts, _INVALID + 1).astype(">i2")
        frames[(self.sample_times < self._gyro_ready_at) | (not self.gyro_is_on()), 3:] = _INVALID
        self.registers[self.DATA : self.DATA + 12] = frames[-1].tobytes()
        if self.fifo_sources() == 3:
            rows = [b"\x68" + row.tobytes() + _TEMPERATURE + _TIMESTAMP for row in frames]
        else:
            rows = [b"\x40" + row.tobytes() + _TEMPERATURE for row in frames[:, :3]]
        if self.fifo_sources() & 1 and self.fifo.push(rows, self.FIFO_BYTES):
            self.registers[self.STATUS] |= 0x02

    def flush(self) -> None:
        self.fifo.clear()
        self.fifo_started()

    def restart(self) -> None:
        self.reset()
        self.registers[self.STATUS] = 0x10
        self.busy_until = self.now + 1e-3

    def read(self, register: int, size: int) -> bytes:
        if register == self.FIFO_DATA:
            return self.fifo.take(size).ljust(size, b"\xff")
        self.registers[self.FIFO_COUNT : self.FIFO_COUNT + 2] = len(self.fifo).to_bytes(2)
        return super().read(register, size)

    def read_byte(self, register: int) -> int:
        value = self.registers[register]
        if register == self.STATUS:
            self.registers[register] = 0
        return value

    def write_byte(self, register: int, value: int) -> None:
        if register == self.POWER and not self.gyro_is_on():
            self._gyro_ready_at = self.now + self.GYRO_START_SECONDS
        if register != 0x75:
            self.registers[register] = value


class Icm42688(_Icm426):
    """While it runs, it takes no change but of rate, range and mode. Only bank 0 is here."""

    IDENTITY = 0x47
    POWER, GYRO_CONFIG, ACCEL_CONFIG, DATA = 0x4E, 0x4F, 0x50, 0x1F
    STATUS, FIFO_COUNT, FIFO_DATA = 0x2D, 0x2E, 0x30
    CODE_OF_50_HZ, FIFO_BYTES, GYRO_START_SECONDS = 9, 2048, 0.06
    RESET_VALUES: ClassVar = {0x4C: 0x30, 0x4F: 0x06, 0x50: 0x06, 0x52: 0x11}

    def fifo_sources(self) -> int:
        return self.registers[0x5F] & 3 if self.registers[0x16] & 0xC0 else 0

    def read_byte(self, register: int) -> int:
        return 0 if self.registers[0x76] and register != 0x76 else super().read_byte(register)

    def write_byte(self, register: int, value: int) -> None:
        if self.registers[0x76] and register != 0x76:
            return
        if register == 0x11 and value & 1:
            self.restart()
        elif register == 0x4B and value & 2:
            self.flush()
        elif not self.registers[self.POWER] & 15 or register in (0x4E, 0x4F, 0x50, 0x76):
            super().write_byte(register, value)


class Icm42670(_Icm426):
    """Its FIFO's sources are set indirectly, which works only while its clock runs."""

    IDENTITY = 0x67
    POWER, GYRO_CONFIG, ACCEL_CONFIG, DATA = 0x1F, 0x20, 0x21, 0x0B
    STATUS, FIFO_COUNT, FIFO_DATA = 0x3A, 0x3D, 0x3F
    CODE_OF_50_HZ, FIFO_BYTES, GYRO_START_SECONDS = 10, 1024, 0.07
    RESET_VALUES: ClassVar = {0x20: 0x06, 0x21: 0x06, 0x28: 0x01, 0x35: 0x30, 0x36: 0x4D}

    def reset(self) -> None:
        super().reset()
        self._indirect = bytearray(256)

    def fifo_sources(self) -> int:
        return 0 if self.registers[0x28] & 1 else self._indirect[0x01] & 3

    def write_byte(self, register: int, value: int) -> None:
        if register == 0x02 and value & 0x10:
            self.restart()
        elif register == 0x02 and value & 0x04:
            self.flush()
        elif register == 0x7B and self.registers[0x00] and not self.registers[0x79]:
            self._indirect[self.registers[0x7A]] = value
        elif register:
            super().write_byte(register, value)
            self.registers[0x00] = 0x08 * bool(self.registers[self.POWER] & 0x1F)
