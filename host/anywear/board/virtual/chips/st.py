"""ST's LSM6 families and the LSM9DS1: little-endian, each with a FIFO of its own kind."""

from collections import deque
from typing import ClassVar

import numpy as np

from anywear.board.virtual.chips.base import Imu, to_counts
from anywear.board.virtual.chips.magnetometers import Lis3mdl, Lsm9ds1Magnetometer

_BYPASS, _STOP_WHEN_FULL, _CONTINUOUS = 0, 1, 6
_RESET_SECONDS = 0.01
_GYRO_FIRST = [3, 4, 5, 0, 1, 2]


class _StImu(Imu):
    ADDRESS = 0x6A
    CONTROL = 0x12  # bit 2 is auto-increment, bit 0 reset
    FIFO_ENTRIES = 0
    WRAPS: ClassVar[dict[int, int]] = {}

    def reset(self) -> None:
        super().reset()
        self.registers[0x0F], self.registers[self.CONTROL] = self.identity, 0x04
        self.fifo: deque[bytes] = deque(maxlen=self.FIFO_ENTRIES)
        self.overrun = False
        self.mode = _BYPASS

    def following(self, register: int) -> int:
        if not self.registers[self.CONTROL] & 0x04:
            return register
        return self.WRAPS.get(register, super().following(register))

    def set_mode(self, mode: int) -> None:
        self.mode = mode
        if mode == _BYPASS:
            self.fifo.clear()
            self.overrun = False
        else:
            self.fifo_started()

    def push(self, entries: list[bytes]) -> None:
        room = self.FIFO_ENTRIES - len(self.fifo)
        if self.mode == _STOP_WHEN_FULL:
            self.fifo.extend(entries[:room])
        elif self.mode == _CONTINUOUS:
            self.overrun |= len(entries) > room
            self.fifo.extend(entries)

    def pop(self) -> bytes | None:
        self.overrun = False
        return self.fifo.popleft() if self.fifo else None

    def write_byte(self, register: int, value: int) -> None:
        if register == self.CONTROL and value & 0x01:
            self.reset()
            self.busy_until = self.now + _RESET_SECONDS
        elif register != 0x0F:
            self.registers[register] = value


class _Lsm6(_StImu):
    MAGNETOMETER = Lis3mdl
    _RATES = (0, 12.5, 26, 52, 104, 208, 416, 833, 1667, 3333, 6667, 0, 0, 0, 0, 0)
    _MILLI_G: tuple[float, ...] = (0.061, 0.488, 0.122, 0.244)

    def gyro_is_on(self) -> bool:
        return bool(self.registers[0x11] >> 4)

    def set_mode(self, mode: int) -> None:
        super().set_mode(mode)
        self._offered = 0

    def at_rate(self, frames: np.ndarray, code: int) -> np.ndarray:
        """Those that a FIFO of this rate takes. It filters nothing."""
        halvings = (self.registers[0x10] >> 4) - code
        if not code or halvings < 0 or self.mode == _BYPASS:
            return frames[:0]
        first, self._offered = -self._offered % (1 << halvings), self._offered + len(frames)
        return frames[first :: 1 << halvings]

    def rate(self) -> float:
        """Different rates for the two sensors are not simulated."""
        accel, gyro = self.registers[0x10] >> 4, self.registers[0x11] >> 4
        return self._RATES[accel] if gyro in (0, accel) else 0

    def counts_per_unit(self) -> tuple[float, float]:
        milli_g = self._MILLI_G[self.registers[0x10] >> 2 & 3]
        milli_degrees = (8.75, 17.5, 35, 70)[self.registers[0x11] >> 2 & 3]
        return 1000 / milli_g, 1000 / (4.375 if self.registers[0x11] & 2 else milli_degrees)

    def store(self, counts: np.ndarray) -> None:
        frames = counts[:, _GYRO_FIRST].astype("<i2")
        self.registers[0x22:0x2E] = frames[-1].tobytes()
        self.registers[0x1E] = 0x03
        self.batch(frames)

    def batch(self, frames: np.ndarray) -> None:
        raise NotImplementedError

    def write_byte(self, register: int, value: int) -> None:
        super().write_byte(register, value)
        if register == 0x0A:
            self.set_mode(value & 7)


class Lsm6dsox(_Lsm6):
    """A time slot's two words come in either order. The other reading adds stray words."""

    IDENTITY = 0x6C
    FIFO_ENTRIES = 512
    WRAPS: ClassVar = {0x7E: 0x78}

    def reset(self) -> None:
        super().reset()
        self._slot = 0
        self._latched_overrun = False

    def batch(self, frames: np.ndarray) -> None:
        gyro_code, code, words = self.registers[0x09] >> 4, self.registers[0x09] & 15, []
        with_gyro = self.gyro_is_on() and gyro_code == code
        for frame in self.at_rate(frames, code):
            self._slot += 1
            sensors = [(1, frame[:3])] * with_gyro + [(2, frame[3:])]
            if self.other_reading and self._slot % 7 == 0:
                sensors.append((3, np.zeros(3, "<i2")))  # temperature
            for tag, values in sensors[:: -1 if self._slot % 3 else 1]:
                head = tag << 3 | (self._slot & 3) << 1
                words.append(bytes([head | head.bit_count() & 1]) + values.tobytes())
        self.push(words)
        self._latched_overrun |= self.overrun

    def set_mode(self, mode: int) -> None:
        super().set_mode(mode)
        self._latched_overrun &= mode != _BYPASS

    def read(self, register: int, size: int) -> bytes:
        if register != 0x78 or size % 7 or self.following(0x7E) != 0x78:
            return super().read(register, size)
        return b"".join(self.pop() or bytes(7) for _ in range(size // 7))

    def read_byte(self, register: int) -> int:
        if register == 0x78:
            self.registers[0x78:0x7F] = self.pop() or bytes(7)
        elif register == 0x3A:
            return len(self.fifo) & 0xFF
        elif register == 0x3B:
            latched, self._latched_overrun = self._latched_overrun, False
            full = len(self.fifo) == self.FIFO_ENTRIES
            return self.overrun << 6 | full << 5 | latched << 3 | len(self.fifo) >> 8
        return self.registers[register]


class Lsm6dso32(Lsm6dsox):
    _MILLI_G = (0.122, 0.976, 0.244, 0.488)


class Ism330dhcx(Lsm6dsox):
    IDENTITY = 0x6B


class Lsm6ds3trc(_Lsm6):
    """The first frame after a change of the FIFO's mode is rubbish."""

    IDENTITY = 0x6A
    FIFO_ENTRIES = 2048
    WRAPS: ClassVar = {0x3F: 0x3E}

    def reset(self) -> None:
        super().reset()
        self._words_in = 0

    def set_mode(self, mode: int) -> None:
        super().set_mode(mode)
        self._words_in = 0

    def batch(self, frames: np.ndarray) -> None:
        frames = self.at_rate(frames, self.registers[0x0A] >> 3 & 15)[:, -self._frame_words() :]
        if self.registers[0x08] & 0x3F not in (0x01, 0x09) or not len(frames):
            return  # a sensor's own decimation is not simulated
        if not self._words_in:
            frames[0] = 0x7FFF
        data = frames.tobytes()
        self.push([data[at : at + 2] for at in range(0, len(data), 2)])
        self._words_in += frames.size

    def _frame_words(self) -> int:
        return 6 if self.registers[0x08] & 0x38 else 3

    def read_byte(self, register: int) -> int:
        count = len(self.fifo)
        if register == 0x3E:
            self.registers[0x3E:0x40] = self.pop() or bytes(2)
        elif register == 0x3A:
            return count & 0xFF
        elif register == 0x3B:
            nearly_full = count + 6 >= self.FIFO_ENTRIES
            return (
                self.overrun << 6
                | nearly_full << 5
                | (not count) << 4
                | count % self.FIFO_ENTRIES >> 8
            )
        elif register == 0x3C:
            return (self._words_in - count) % self._frame_words()
        return self.registers[register]


class Lsm6ds3(Lsm6ds3trc):
    IDENTITY = 0x69
    FIFO_ENTRIES = 4096


class Lsm9ds1(_StImu):
    """The x axis of its accelerometer and gyroscope points the other way."""

    ADDRESS = 0x6B
    IDENTITY = 0x68
    CONTROL = 0x22
    MAGNETOMETER = Lsm9ds1Magnetometer
    FIFO_ENTRIES = 32
    WRAPS: ClassVar = {0x1D: 0x28, 0x2D: 0x18}
    RESET_VALUES: ClassVar = {0x1E: 0x38, 0x1F: 0x38}

    def gyro_is_on(self) -> bool:
        return bool(self.registers[0x10] >> 5)

    def rate(self) -> float:
        if not self.gyro_is_on():
            return (0, 10, 50, 119, 238, 476, 952, 0)[self.registers[0x20] >> 5]
        return (0, 14.9, 59.5, 119, 238, 476, 952, 0)[self.registers[0x10] >> 5]

    def counts_per_unit(self) -> tuple[float, float]:
        milli_g = (0.061, 0.732, 0.122, 0.244)[self.registers[0x20] >> 3 & 3]
        milli_degrees = (8.75, 17.5, np.inf, 70)[self.registers[0x10] >> 3 & 3]
        return 1000 / milli_g, 1000 / milli_degrees

    def store(self, counts: np.ndarray) -> None:
        frames = to_counts(counts[:, _GYRO_FIRST] * np.array([-1, 1, 1, -1, 1, 1])).astype("<i2")
        self.registers[0x17] = 0x03
        self._show(frames[-1].tobytes())
        if self.registers[0x23] & 0x02:
            self.push([frame.tobytes() for frame in frames])

    def _show(self, frame: bytes) -> None:
        self.registers[0x18:0x1E], self.registers[0x28:0x2E] = frame[:6], frame[6:]

    def read(self, register: int, size: int) -> bytes:
        if self.fifo:
            self._show(self.fifo[0])
        return super().read(register & 0x7F, size)

    def read_byte(self, register: int) -> int:
        if register == 0x2F:
            return self.overrun << 6 | len(self.fifo)
        value = self.registers[register]
        if register == 0x2D and self.pop() and self.fifo:
            self._show(self.fifo[0])
        return value

    def write_byte(self, register: int, value: int) -> None:
        super().write_byte(register, value)
        if register == 0x2E:
            self.set_mode(value >> 5)
