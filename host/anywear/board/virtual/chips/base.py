"""What all simulated chips share: registers, a sample clock, and quantising."""

import math
from collections import deque
from typing import ClassVar

import numpy as np

from anywear.board.virtual.motion import Motion

STANDARD_GRAVITY = 9.80665
_NOISE_COUNTS = 0.6  # less than any real part has, but a live chip never repeats itself for long
_MOST_BACKLOG = 4096  # samples: more than any FIFO holds


class Device:
    RESET_VALUES: ClassVar[dict[int, int]] = {}

    def __init__(self) -> None:
        self.busy_until = 0.0  # it does not acknowledge while it resets
        self.now = 0.0
        self.reset()

    def reset(self) -> None:
        self.registers = bytearray(256)
        for register, value in self.RESET_VALUES.items():
            self.registers[register] = value

    def read(self, register: int, size: int) -> bytes:
        data = bytearray()
        for _ in range(size):
            data.append(self.read_byte(register))
            register = self.following(register)
        return bytes(data)

    def write(self, register: int, data: bytes) -> None:
        for value in data:
            self.write_byte(register, value)
            register = self.following(register)

    def read_byte(self, register: int) -> int:
        return self.registers[register]

    def write_byte(self, register: int, value: int) -> None:
        self.registers[register] = value

    def following(self, register: int) -> int:
        """Where a burst goes next."""
        return (register + 1) & 0xFF


class FrameFifo:
    """When it is full it drops its oldest frames, whole. Its length is in bytes."""

    def __init__(self) -> None:
        self._frames: deque[bytes] = deque()

    def __len__(self) -> int:
        return sum(map(len, self._frames))

    @property
    def frames(self) -> int:
        return len(self._frames)

    def clear(self) -> None:
        self._frames.clear()

    def push(self, frames: list[bytes], most_bytes: int) -> bool:
        """Returns whether any was dropped."""
        self._frames.extend(frames)
        excess = len(self._frames) - most_bytes // len(frames[0])
        for _ in range(excess):
            self._frames.popleft()
        return excess > 0

    def take(self, size: int, keeps_partial: bool = False) -> bytes:
        data = b""
        while self._frames and len(data) < size:
            frame, wanted = self._frames.popleft(), size - len(data)
            data += frame[:wanted]
            if wanted < len(frame):
                self._frames.appendleft(frame if keeps_partial else frame[wanted:])
        return data


class Magnetometer(Device):
    """Measures when it is read, if its mode and rate have produced a sample since the last time."""

    ADDRESS = 0

    def __init__(self, imu: "Imu") -> None:
        self._imu = imu
        super().__init__()

    def reset(self) -> None:
        super().reset()
        self._measured_at = 0.0

    def rate(self) -> float:
        raise NotImplementedError

    def measure(self, microtesla: np.ndarray) -> None:
        raise NotImplementedError

    def read(self, register: int, size: int) -> bytes:
        rate, now = self.rate(), self._imu.now
        if rate and (latest := math.floor(now * rate) / rate) > self._measured_at:
            self._measured_at = latest
            self.measure(self._imu.motion.sample(np.array([latest]), rate)[0, 6:])
        return super().read(register, size)


class Imu(Device):
    ADDRESS = 0
    IDENTITY = 0
    MAGNETOMETER: type[Magnetometer] | None = None

    def __init__(
        self,
        motion: Motion,
        clock_error: float,
        identity: int | None,
        address: int | None,
        has_mag: bool,
        other_reading: bool,
    ) -> None:
        self.motion, self.other_reading = motion, other_reading
        self.identity = self.IDENTITY if identity is None else identity
        self.address = self.ADDRESS if address is None else address
        self.frozen = False
        self.written: list[int] = []  # the registers, for tests of what probing touches
        self._clock = 1 + clock_error
        self._random = np.random.default_rng(0)
        self._next_sample: float | None = None
        self.sample_times = np.zeros(0)  # of the samples being stored
        self._last = np.zeros((1, 6), np.int16)
        super().__init__()
        self.magnetometer = self.MAGNETOMETER(self) if self.MAGNETOMETER and has_mag else None

    def rate(self) -> float:
        """The nominal rate that the registers select, or 0 while the sensors are off."""
        raise NotImplementedError

    def gyro_is_on(self) -> bool:
        raise NotImplementedError

    def bandwidth(self) -> float:
        """In Hz. What lies between half the rate and this is aliased."""
        return self.rate() / 2

    def counts_per_unit(self) -> tuple[float, float]:
        """Per g and per °/s, at the selected ranges."""
        raise NotImplementedError

    def store(self, counts: np.ndarray) -> None:
        """Take (n, 6) new samples, accelerometer first, into the data registers and the FIFO."""
        raise NotImplementedError

    def reaches_magnetometer(self) -> bool:
        return True

    def devices(self) -> dict[int, Device]:
        found: dict[int, Device] = {self.address: self}
        if self.magnetometer and self.reaches_magnetometer():
            found[self.magnetometer.ADDRESS] = self.magnetometer
        return found

    def write(self, register: int, data: bytes) -> None:
        if data:
            self.written = [*self.written[-99:], register]
        super().write(register, data)

    def power_cycle(self) -> None:
        self.reset()
        if self.magnetometer:
            self.magnetometer.reset()

    def move_by(self, motion: Motion) -> None:
        motion.origin = None if self.motion.origin is None else self.now
        self.motion = motion

    def fifo_started(self) -> None:
        """The first sample into the FIFO after the board's reset is the recording's first."""
        if self.motion.origin is None and self.rate():
            self.motion.origin = self._next_sample = self.now + 1 / (self.rate() * self._clock)

    def advance(self, now: float) -> None:
        rate, before, self.now = self.rate() * self._clock, self.now, now
        if not rate:
            self._next_sample = None
            return
        if self._next_sample is None:
            self._next_sample = before + 1 / rate
        count = math.floor((now - self._next_sample) * rate) + 1
        if count <= 0:
            return
        times = self._next_sample + np.arange(max(0, count - _MOST_BACKLOG), count) / rate
        self._next_sample += count / rate
        self.sample_times = times
        if self.frozen:
            self.store(np.repeat(self._last, len(times), axis=0))
            return
        per_g, per_degree = self.counts_per_unit()
        scales = np.repeat([per_g / STANDARD_GRAVITY, math.degrees(per_degree)], 3)
        values = self.motion.sample(times, 2 * self.bandwidth() * self._clock)[:, :6] * scales
        counts = to_counts(values + self._random.normal(0, _NOISE_COUNTS, values.shape))
        counts[:, 3:] *= self.gyro_is_on()
        self._last = counts[-1:]
        self.store(counts)


def to_counts(values: np.ndarray) -> np.ndarray:
    return np.clip(np.rint(values), -32768, 32767).astype(np.int16)
