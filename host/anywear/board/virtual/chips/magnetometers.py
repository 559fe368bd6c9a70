"""AK8963, AK09916, LIS3MDL and the LSM9DS1's magnetometer."""

from typing import ClassVar

import numpy as np

from anywear.board.virtual.chips.base import Magnetometer, to_counts

_AK_MOST_MICROTESLA = 4912  # summed over the axes


class _AsahiKasei(Magnetometer):
    """Once its data has been read, it holds it until ST2 is read too."""

    ADDRESS = 0x0C
    ST1 = ST2 = MODE = SOFT_RESET = 0

    def reset(self) -> None:
        super().reset()
        self._held = False

    def counts(self, microtesla: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def measure(self, microtesla: np.ndarray) -> None:
        if self._held:
            return
        data = to_counts(self.counts(microtesla)).astype("<i2").tobytes()
        self.registers[self.ST1 : self.ST1 + 7] = b"\x01" + data
        self.registers[self.ST2] = 0x08 * int(np.abs(microtesla).sum() > _AK_MOST_MICROTESLA)

    def read_byte(self, register: int) -> int:
        value = self.registers[register]
        if self.ST1 < register <= self.ST2:
            self.registers[self.ST1] = 0
            self._held = register != self.ST2
        return value

    def write_byte(self, register: int, value: int) -> None:
        if register == self.SOFT_RESET and value & 1:
            self.reset()
        elif register == self.MODE and not (value & 0x0F and self.registers[register] & 0x0F):
            self.registers[register] = value  # a mode is entered only from power-down


class Ak8963(_AsahiKasei):
    ST1, ST2, MODE, SOFT_RESET = 0x02, 0x09, 0x0A, 0x0B
    RESET_VALUES: ClassVar = {0x00: 0x48}
    _ADJUSTMENT = (0xB0, 0x9C, 0x70)

    def rate(self) -> float:
        return {2: 8, 6: 100}.get(self.registers[self.MODE] & 0x0F, 0)

    def counts(self, microtesla: np.ndarray) -> np.ndarray:
        x, y, z = microtesla
        step = 0.15 if self.registers[self.MODE] & 0x10 else 0.6
        return np.array([y, x, -z]) / (step * (np.array(self._ADJUSTMENT) + 128) / 256)

    def read_byte(self, register: int) -> int:
        if 0x10 <= register <= 0x12 and self.registers[self.MODE] & 0x0F == 0x0F:
            return self._ADJUSTMENT[register - 0x10]
        return super().read_byte(register)


class Ak09916(_AsahiKasei):
    ST1, ST2, MODE, SOFT_RESET = 0x10, 0x18, 0x31, 0x32
    RESET_VALUES: ClassVar = {0x00: 0x48, 0x01: 0x09}

    def rate(self) -> float:
        return {2: 10, 4: 20, 6: 50, 8: 100}.get(self.registers[self.MODE], 0)

    def counts(self, microtesla: np.ndarray) -> np.ndarray:
        return microtesla * [1, -1, -1] / 0.15


class Lis3mdl(Magnetometer):
    ADDRESS = 0x1C
    RESET_VALUES: ClassVar = {0x0F: 0x3D, 0x20: 0x10, 0x22: 0x03}
    COUNTS_PER_GAUSS: tuple[float, ...] = (6842, 3421, 2281, 1711)

    def rate(self) -> float:
        return 0 if self.registers[0x22] & 3 else 0.625 * 2 ** (self.registers[0x20] >> 2 & 7)

    def measure(self, microtesla: np.ndarray) -> None:
        counts = to_counts(microtesla / 100 * self.COUNTS_PER_GAUSS[self.registers[0x21] >> 5 & 3])
        order = ">i2" if self.registers[0x23] & 2 else "<i2"
        self.registers[0x27:0x2E] = b"\x0f" + counts.astype(order).tobytes()

    def following(self, register: int) -> int:
        return register + 1 & 0xFF if register & 0x80 else register

    def read_byte(self, register: int) -> int:
        value = self.registers[register & 0x7F]
        if register & 0x7F == 0x2D:
            self.registers[0x27] = 0
        return value

    def write_byte(self, register: int, value: int) -> None:
        if register & 0x7F == 0x21 and value & 0x04:
            self.reset()
        else:
            self.registers[register & 0x7F] = value


class Lsm9ds1Magnetometer(Lis3mdl):
    ADDRESS = 0x1E
    COUNTS_PER_GAUSS = tuple(1000 / milligauss for milligauss in (0.14, 0.29, 0.43, 0.58))
