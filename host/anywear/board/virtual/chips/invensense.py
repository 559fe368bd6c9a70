"""The MPU family and the ICM-20948: big-endian, with a FIFO of plain bytes."""

from typing import ClassVar

import numpy as np

from anywear.board.virtual.chips.base import Imu
from anywear.board.virtual.chips.magnetometers import Ak09916, Ak8963

_COUNTS_PER_G = (16384, 8192, 4096, 2048)
_COUNTS_PER_DEGREE = (131, 65.5, 32.8, 16.4)
_TEMPERATURE = 0x0123
_RESET_SECONDS = 0.05
_CUT_FRAME = bytes(4)  # what a reset leaves, at worst, of a frame that is being written


class _ByteFifoImu(Imu):
    """An overflow drops the oldest bytes, not frames, so that alignment is lost."""

    ADDRESS = 0x68
    FIFO_COUNT = FIFO_DATA = 0

    def reset(self) -> None:
        super().reset()
        self.fifo = bytearray()
        self._latched_count = self._last_byte = 0

    def fifo_bytes(self) -> int:
        raise NotImplementedError

    def push(self, columns: np.ndarray, stop_when_full: bool) -> bool:
        """Returns whether the FIFO overflowed."""
        self.fifo += columns.astype(">i2").tobytes()
        size = self.fifo_bytes()
        if len(self.fifo) <= size:
            return False
        self.fifo = self.fifo[:size] if stop_when_full else self.fifo[-size:]
        return True

    def bandwidth(self) -> float:
        """The low-pass filter does not follow the rate down. Near 20 Hz it passes some more."""
        return max(self.rate() / 2, 25)

    def read(self, register: int, size: int) -> bytes:
        if register != self.FIFO_DATA or not 0 < size <= len(self.fifo):
            return super().read(register, size)
        data, self.fifo = bytes(self.fifo[:size]), self.fifo[size:]
        self._last_byte = data[-1]
        return data

    def following(self, register: int) -> int:
        return register if register == self.FIFO_DATA else super().following(register)

    def read_fifo_register(self, register: int) -> int | None:
        if register == self.FIFO_DATA:
            if self.fifo:
                self._last_byte = self.fifo.pop(0)
            return self._last_byte
        if register == self.FIFO_COUNT:
            self._latched_count = len(self.fifo)
            return self._latched_count >> 8
        return self._latched_count & 0xFF if register == self.FIFO_COUNT + 1 else None


class Mpu6050(_ByteFifoImu):
    """With another `identity`, it is an MPU-6500 or one of the clones."""

    IDENTITY = 0x68
    FIFO_COUNT, FIFO_DATA = 0x72, 0x74

    def reset(self) -> None:
        super().reset()
        self.registers[0x6B] = 0x40 if self.identity == 0x68 else 0x01
        self.registers[0x75] = self.identity

    def fifo_bytes(self) -> int:
        return 1024 if self.identity == 0x68 else 512

    def gyro_is_on(self) -> bool:
        return not self.registers[0x6C] & 0x07

    def rate(self) -> float:
        registers = self.registers
        lacks_clock = self.identity == 0x68 and registers[0x6B] & 7 and not self.gyro_is_on()
        if registers[0x6B] & 0x40 or registers[0x6C] & 0x38 or lacks_clock:
            return 0
        unfiltered = registers[0x1A] & 7 in (0, 7)
        if self.identity != 0x68 and (unfiltered or registers[0x1B] & 3):
            return 8000
        return (8000 if unfiltered else 1000) / (1 + registers[0x19])

    def counts_per_unit(self) -> tuple[float, float]:
        accel, gyro = self.registers[0x1C] >> 3 & 3, self.registers[0x1B] >> 3 & 3
        return _COUNTS_PER_G[accel], _COUNTS_PER_DEGREE[gyro]

    def fifo_columns(self) -> list[int]:
        """Of accelerometer x y z, temperature, gyroscope x y z."""
        return [c for c, bit in enumerate((3, 3, 3, 7, 6, 5, 4)) if self.registers[0x23] >> bit & 1]

    def store(self, counts: np.ndarray) -> None:
        registers, rows = self.registers, np.insert(counts, 3, _TEMPERATURE, axis=1)
        registers[0x3B:0x49] = rows[-1].astype(">i2").tobytes()
        registers[0x3A] |= 0x01
        if registers[0x6A] & 0x40 or self.identity != 0x68:  # the later ones heed only FIFO_EN
            stop_when_full = self.identity != 0x68 and bool(registers[0x1A] & 0x40)
            if self.push(rows[:, self.fifo_columns()], stop_when_full):
                registers[0x3A] |= registers[0x38] & 0x10

    def reaches_magnetometer(self) -> bool:
        return bool(self.registers[0x37] & 0x02) and not self.registers[0x6A] & 0x20

    def read_byte(self, register: int) -> int:
        value = self.read_fifo_register(register)
        if value is None:
            value = self.registers[register]
        if register == 0x3A:
            self.registers[register] = 0
        return value

    def write_byte(self, register: int, value: int) -> None:
        if register == 0x6B and value & 0x80:
            self.reset()
            self.busy_until = self.now + _RESET_SECONDS
        elif register == 0x6A:
            if value & 0x04 and not (self.identity == 0x68 and value & 0x40):
                self.fifo[:] = _CUT_FRAME * bool(self.identity != 0x68 and self.registers[0x23])
            self.registers[register] = value & ~0x04
        elif register != 0x75:
            self.registers[register] = value
        if register in (0x23, 0x6A) and self.registers[0x23] and self.registers[0x6A] & 0x40:
            self.fifo_started()


class Mpu9250(Mpu6050):
    IDENTITY = 0x71
    MAGNETOMETER = Ak8963


class Mpu6886(Mpu6050):
    IDENTITY = 0x19

    def reset(self) -> None:
        super().reset()
        self.registers[0x6B], self.registers[0x1A] = 0x41, 0x80

    def fifo_bytes(self) -> int:
        return 1024

    def fifo_columns(self) -> list[int]:
        accel, gyro = self.registers[0x23] & 0x08, self.registers[0x23] & 0x10
        return [0, 1, 2] * bool(accel) + [3] * bool(accel or gyro) + [4, 5, 6] * bool(gyro)

    def store(self, counts: np.ndarray) -> None:
        super().store(counts if self.registers[0x69] & 0x02 else np.minimum(counts, 0x7F7E))


class Icm20948(_ByteFifoImu):
    """`registers` is bank 0. The other reading has a 4 KB FIFO and a 1.1 kHz base rate."""

    ADDRESS = 0x69
    IDENTITY = 0xEA
    MAGNETOMETER = Ak09916
    FIFO_COUNT, FIFO_DATA = 0x70, 0x72
    RESET_VALUES: ClassVar = {0x05: 0x40, 0x06: 0x41}

    def reset(self) -> None:
        super().reset()
        self.registers[0x00] = self.identity
        self.bank = 0
        self._banks = [self.registers, bytearray(256), bytearray(256), bytearray(256)]
        self._banks[2][0x01] = self._banks[2][0x14] = 0x01

    def fifo_bytes(self) -> int:
        return 4096 if self.other_reading else 512

    def gyro_is_on(self) -> bool:
        return not self.registers[0x07] & 0x07

    def rate(self) -> float:
        settings = self._banks[2]
        if self.registers[0x06] & 0x40 or self.registers[0x07] & 0x38:
            return 0
        if not settings[0x01] & settings[0x14] & 1:
            return 9000
        # The faster sensor fills the FIFO.
        divider = min(settings[0x00], (settings[0x10] & 0x0F) << 8 | settings[0x11])
        return (1100 if self.other_reading else 1125) / (1 + divider)

    def counts_per_unit(self) -> tuple[float, float]:
        accel, gyro = self._banks[2][0x14] >> 1 & 3, self._banks[2][0x01] >> 1 & 3
        return _COUNTS_PER_G[accel], _COUNTS_PER_DEGREE[gyro]

    def store(self, counts: np.ndarray) -> None:
        registers, rows = self.registers, np.insert(counts, 6, _TEMPERATURE, axis=1)
        registers[0x2D:0x3B] = rows[-1].astype(">i2").tobytes()
        registers[0x1A] = 0x01
        if not registers[0x68] & 0x1F:
            bits = (4, 4, 4, 1, 2, 3, 0)
            columns = [c for c, bit in enumerate(bits) if registers[0x67] >> bit & 1]
            if self.push(rows[:, columns], bool(registers[0x69])):
                registers[0x1B] |= registers[0x12] & 0x01

    def reaches_magnetometer(self) -> bool:
        return bool(self.registers[0x0F] & 0x02) and not self.registers[0x03] & 0x20

    def read_byte(self, register: int) -> int:
        if register == 0x7F:
            return self.bank << 4
        value = None if self.bank else self.read_fifo_register(register)
        if value is None:
            value = self._banks[self.bank][register]
        if not self.bank and register in (0x1A, 0x1B):
            self.registers[register] = 0
        return value

    def write_byte(self, register: int, value: int) -> None:
        if register == 0x7F:
            self.bank = value >> 4 & 3
            return
        self._banks[self.bank][register] = value
        if self.bank:
            return
        if register == 0x06 and value & 0x80:
            self.reset()
            self.busy_until = self.now + _RESET_SECONDS
        elif register == 0x68:
            self.fifo[:] = _CUT_FRAME * bool(self.registers[0x67] and not value & 0x1F)
        elif register in (0x03, 0x67) and self.registers[0x67] and self.registers[0x03] & 0x40:
            self.fifo_started()
