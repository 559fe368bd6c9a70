"""QST's QMI8658. The other reading is the C, whose reset is slow."""

from typing import ClassVar

import numpy as np

from anywear.board.virtual.chips.base import FrameFifo, Imu

_READ_MODE = 0x80
_GYRO_START_SECONDS = 0.15 + 3 / 56.05
_COMMAND_SECONDS = 100e-6


class Qmi8658(Imu):
    ADDRESS = 0x6B
    IDENTITY = 0x05
    RESET_VALUES: ClassVar = {0x02: 0x20, 0x4D: 0x80}

    def reset(self) -> None:
        super().reset()
        self.registers[0:2] = self.identity, 0x68 if self.other_reading else 0x7C
        self.fifo = FrameFifo()
        self._dropped = False
        self._ready_at = self._gyro_ready_at = 0.0
        self._command_done_at = np.inf

    def gyro_is_on(self) -> bool:
        return bool(self.registers[0x08] & 2)

    def rate(self) -> float:
        accel, gyro = self.registers[0x03] & 15, self.registers[0x04] & 15
        if not self.registers[0x08] & 1 or (self.gyro_is_on() and accel != gyro):
            return 0
        return (56.05 if self.gyro_is_on() else 62.5) * 2.0 ** (7 - accel)

    def counts_per_unit(self) -> tuple[float, float]:
        return 16384 >> (self.registers[0x03] >> 4 & 7), 2048 >> (self.registers[0x04] >> 4 & 7)

    def store(self, counts: np.ndarray) -> None:
        frames = counts.astype(">i2" if self.registers[0x02] & 0x20 else "<i2")
        frames[self.sample_times < self._gyro_ready_at, 3:] = 0x7FFF
        self.registers[0x35:0x41] = frames[-1].tobytes()
        control = self.registers[0x14]
        if control & 3 and not control & _READ_MODE:  # in read mode they are lost, and unmarked
            rows = [row.tobytes() for row in frames[:, : 6 if self.gyro_is_on() else 3]]
            self._dropped |= self.fifo.push(rows, self._depth() * len(rows[0]))

    def _depth(self) -> int:
        return 16 << (self.registers[0x14] >> 2 & 3)

    def following(self, register: int) -> int:
        return super().following(register) if self.registers[0x02] & 0x40 else register

    def read(self, register: int, size: int) -> bytes:
        if register == 0x17:
            is_reading = self.registers[0x14] & _READ_MODE
            return (self.fifo.take(size) if is_reading else b"").ljust(size, b"\0")
        words, is_full = len(self.fifo) // 2, self.fifo.frames >= self._depth()
        flags = is_full << 7 | self._dropped << 5 | bool(words) << 4
        self.registers[0x15:0x17] = words & 0xFF, flags | words >> 8
        self.registers[0x2D] = (
            self.now >= self._command_done_at and self.registers[0x09] >> 7
        ) << 7
        self.registers[0x4D] = 0x80 * (self.now >= self._ready_at)
        return super().read(register, size)

    def write_byte(self, register: int, value: int) -> None:
        if self.now < self._ready_at or register < 2:
            return
        self.registers[register] = value
        if register == 0x60 and value == 0xB0:
            self.reset()
            self._ready_at = self.now + (0.3 if self.other_reading else 0.015)
        elif register == 0x08:
            self._gyro_ready_at = self.now + _GYRO_START_SECONDS
        elif register == 0x0A:
            self._command(value)

    def _command(self, code: int) -> None:
        self._command_done_at = self.now + _COMMAND_SECONDS if code else np.inf
        if code == 0x04:
            self.fifo.clear()
            self._dropped = False
            self.fifo_started()
        elif code == 0x05:
            self.registers[0x14] |= _READ_MODE
