"""Bosch's BMI160 and BMI270: little-endian, gyroscope first. Only the headerless FIFO is here."""

import hashlib
from typing import ClassVar

import numpy as np

from anywear.board.virtual.chips.base import FrameFifo, Imu, to_counts

_COMMAND = 0x7E
_SUSPENDED_WRITE_SECONDS = 450e-6
_CONFIGURATION_SHA256 = "2d75e68e343a13ff99be98261dfbd99d9e8c6f267da9e3c5aeb883276ad178db"


class _Bosch(Imu):
    ADDRESS = 0x68
    FIFO_BYTES = FIFO_COUNT = FIFO_DATA = FIFO_SOURCES = 0
    COUNTS_PER_G: ClassVar[dict[int, int]] = {}
    RESET_SECONDS = 0.0

    def reset(self) -> None:
        super().reset()
        self.registers[0x00] = self.identity
        self.fifo = FrameFifo()
        self.gyro_ready_at = np.inf
        self._written_at = -1.0

    def is_suspended(self) -> bool:
        raise NotImplementedError

    def accel_is_on(self) -> bool:
        raise NotImplementedError

    def gyro_is_on(self) -> bool:
        return bool(self.gyro_ready_at < np.inf)

    def rate(self) -> float:
        accel, gyro = self.registers[0x40] & 15, self.registers[0x42] & 15
        agree = accel == gyro or not self.gyro_is_on()
        return 25 * 2.0 ** (accel - 6) if self.accel_is_on() and agree else 0

    def counts_per_unit(self) -> tuple[float, float]:
        return self.COUNTS_PER_G.get(self.registers[0x41], 16384), 16.4 * 2 ** (
            self.registers[0x43] & 7
        )

    def store(self, counts: np.ndarray) -> None:
        frames = counts[:, [3, 4, 5, 0, 1, 2]].astype("<i2")
        frames[self.sample_times < self.gyro_ready_at, :3] = 0x7F02, -0x8000, -0x8000  # filler
        self.registers[0x0C:0x18] = self.data_registers(frames[-1]).tobytes()
        sources = self.registers[self.FIFO_SOURCES]
        columns = [0, 1, 2] * (sources >> 7) + [3, 4, 5] * (sources >> 6 & 1)
        if columns:
            header = b"\x8c" * (sources >> 4 & 1)
            self.fifo.push([header + row.tobytes() for row in frames[:, columns]], self.FIFO_BYTES)

    def data_registers(self, frame: np.ndarray) -> np.ndarray:
        return frame

    def read(self, register: int, size: int) -> bytes:
        if register == self.FIFO_DATA:  # a frame that is read in part is sent again whole
            return self.fifo.take(size, keeps_partial=True).ljust(size, b"\x80")
        self.registers[self.FIFO_COUNT : self.FIFO_COUNT + 2] = len(self.fifo).to_bytes(2, "little")
        return super().read(register, size)

    def write(self, register: int, data: bytes) -> None:
        too_soon = self.is_suspended() and self.now < self._written_at + _SUSPENDED_WRITE_SECONDS
        if data and not too_soon:
            super().write(register, data)
            self._written_at = self.now

    def write_byte(self, register: int, value: int) -> None:
        if register == _COMMAND and value == 0xB6:
            self.reset()
            self.busy_until = self.now + self.RESET_SECONDS
        elif register == _COMMAND and value == 0xB0:
            self.fifo.clear()
            self.fifo_started()
        elif register:
            self.registers[register] = value


class Bmi160(_Bosch):
    """It drops a command that comes while the last is still being carried out."""

    IDENTITY = 0xD1
    FIFO_BYTES, FIFO_COUNT, FIFO_DATA, FIFO_SOURCES = 1024, 0x22, 0x24, 0x47
    COUNTS_PER_G: ClassVar = {0x03: 16384, 0x05: 8192, 0x08: 4096, 0x0C: 2048}
    RESET_VALUES: ClassVar = {0x40: 0x28, 0x41: 0x03, 0x42: 0x28, 0x47: 0x10}
    RESET_SECONDS = 1e-3

    def reset(self) -> None:
        super().reset()
        self._accel_ready_at, self._commands_from = np.inf, 0.0

    def is_suspended(self) -> bool:
        return bool(self.now < min(self._accel_ready_at, self.gyro_ready_at))

    def accel_is_on(self) -> bool:
        return bool(self._accel_ready_at < np.inf)

    def write_byte(self, register: int, value: int) -> None:
        if register == _COMMAND and self.now < self._commands_from:
            return
        if register == _COMMAND and value == 0x11:
            self._accel_ready_at = self._commands_from = self.now + 0.005
        elif register == _COMMAND and value == 0x15:
            self.gyro_ready_at = self._commands_from = self.now + 0.08
        else:
            super().write_byte(register, value)


class Bmi270(_Bosch):
    """It measures nothing until it has been given Bosch's configuration, whole."""

    IDENTITY = 0x24
    FIFO_BYTES, FIFO_COUNT, FIFO_DATA, FIFO_SOURCES = 2048, 0x24, 0x26, 0x49
    COUNTS_PER_G: ClassVar = {0: 16384, 1: 8192, 2: 4096, 3: 2048}
    RESET_VALUES: ClassVar = {0x40: 0xA8, 0x41: 0x02, 0x42: 0xA9, 0x49: 0x10, 0x7C: 0x03}
    RESET_SECONDS = 2e-3
    CROSS_AXIS = -40  # 512ths of the rate about z that show in x

    def reset(self) -> None:
        super().reset()
        self._configuration = bytearray(8192)
        self._configured_at = np.inf

    def configure(self) -> None:
        """As if another driver had loaded the configuration."""
        self._configured_at = self.now + 0.02

    def is_suspended(self) -> bool:
        return bool(self.registers[0x7C] & 1)

    def accel_is_on(self) -> bool:
        return bool(self.now >= self._configured_at and self.registers[0x7D] & 0x04)

    def data_registers(self, frame: np.ndarray) -> np.ndarray:
        return frame[[3, 4, 5, 0, 1, 2]]

    def store(self, counts: np.ndarray) -> None:
        coupled = counts.astype(float)
        coupled[:, 3] += self.CROSS_AXIS * coupled[:, 5] / 512
        super().store(to_counts(coupled))

    def read_byte(self, register: int) -> int:
        is_configured = bool(self.now >= self._configured_at)
        if register == 0x3C and is_configured and not self.registers[0x2F]:
            return self.CROSS_AXIS & 0x7F
        return int(is_configured) if register == 0x21 else self.registers[register]

    def write(self, register: int, data: bytes) -> None:
        if register != 0x5E:
            super().write(register, data)
        elif not self.is_suspended() and not len(data) % 2:
            at = 2 * (self.registers[0x5C] << 4 | self.registers[0x5B] & 15)
            self._configuration[at : at + len(data)] = data

    def write_byte(self, register: int, value: int) -> None:
        super().write_byte(register, value)
        if register == 0x59 and value & 1:
            if hashlib.sha256(self._configuration).hexdigest() == _CONFIGURATION_SHA256:
                self.configure()
        elif register == 0x7D:
            self.gyro_ready_at = min(self.gyro_ready_at, self.now + 0.045) if value & 2 else np.inf
