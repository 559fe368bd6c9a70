"""The LIS3DH and the ADXL345: little-endian, with a FIFO of 32 frames, and no gyroscope."""

from typing import ClassVar

import numpy as np

from anywear.board.virtual.chips.base import FrameFifo, Imu

_FIFO_BYTES = 32 * 6


class _Accelerometer(Imu):
    DATA = 0

    def reset(self) -> None:
        super().reset()
        self.fifo = FrameFifo()

    def gyro_is_on(self) -> bool:
        return False

    def fifo_is_on(self) -> bool:
        raise NotImplementedError

    def store(self, counts: np.ndarray) -> None:
        rows = [row.tobytes() for row in counts[:, :3].astype("<i2")]
        self.registers[self.DATA : self.DATA + 6] = rows[-1]
        if self.fifo_is_on():
            self.fifo.push(rows, _FIFO_BYTES)

    def write_byte(self, register: int, value: int) -> None:
        was_on = self.fifo_is_on()
        self.registers[register] = value
        if not self.fifo_is_on():
            self.fifo.clear()
        elif not was_on:
            self.fifo_started()


class Lis3dh(_Accelerometer):
    """Its 10 bits are left-justified, and so coarse that at rest they never change."""

    ADDRESS = 0x18
    IDENTITY = 0x33
    DATA = 0x28
    RESET_VALUES: ClassVar = {0x20: 0x07}

    def reset(self) -> None:
        super().reset()
        self.registers[0x0F] = self.identity

    def fifo_is_on(self) -> bool:
        return bool(self.registers[0x24] & 0x40 and self.registers[0x2E] & 0xC0)

    def rate(self) -> float:
        return (0, 1, 10, 25, 50, 100, 200, 400)[self.registers[0x20] >> 4 & 7]

    def counts_per_unit(self) -> tuple[float, float]:
        return 1000 / (0.0625, 0.125, 0.25, 0.75)[self.registers[0x23] >> 4 & 3], 0

    def store(self, counts: np.ndarray) -> None:
        super().store(np.minimum(np.rint(counts / 64), 511).astype(np.int16) * 64)

    def following(self, register: int) -> int:
        if register == 0x80 | 0x2D and self.fifo_is_on():
            return 0x80 | self.DATA
        return register + 1 & 0xFF if register & 0x80 else register

    def read_byte(self, register: int) -> int:
        register &= 0x7F
        count = self.fifo.frames
        if register == self.DATA and count:
            self.registers[self.DATA : self.DATA + 6] = self.fifo.take(6)
        if register == 0x2F:
            return (count == 32) << 6 | (not count) << 5 | min(count, 31)
        return self.registers[register]


class Adxl345(_Accelerometer):
    """One transfer takes one frame from the FIFO, however long or short it is."""

    ADDRESS = 0x53
    IDENTITY = 0xE5
    DATA = 0x32
    RESET_VALUES: ClassVar = {0x2C: 0x0A}

    def reset(self) -> None:
        super().reset()
        self.registers[0x00] = self.identity

    def fifo_is_on(self) -> bool:
        return bool(self.registers[0x38] & 0xC0)

    def rate(self) -> float:
        return 50 * 2.0 ** ((self.registers[0x2C] & 15) - 9) if self.registers[0x2D] & 8 else 0

    def counts_per_unit(self) -> tuple[float, float]:
        layout = self.registers[0x31]
        return 1000 / 3.9 / (1 if layout & 0x08 else 1 << (layout & 3)), 0

    def store(self, counts: np.ndarray) -> None:
        layout = self.registers[0x31]
        limit = 512 << (layout & 3) if layout & 0x08 else 512
        super().store(np.clip(counts, -limit, limit - 1))

    def read(self, register: int, size: int) -> bytes:
        if self.DATA <= register < self.DATA + 6 and self.fifo.frames:
            self.registers[self.DATA : self.DATA + 6] = self.fifo.take(6)
        self.registers[0x39] = self.fifo.frames
        return super().read(register, size)


class Bma423(Imu):
    """It has no driver. It shows its ID and nothing more, to test the message."""

    ADDRESS, IDENTITY = 0x19, 0x13

    def reset(self) -> None:
        super().reset()
        self.registers[0x00] = self.identity

    def rate(self) -> float:
        return 0
