"""The clock, pins and I2C bus behind the interpreter's `time` and `machine`.

Time is virtual. It passes when the firmware sleeps or uses the bus, and not while it computes, so
a loaded host makes the board slower but never makes it miss a sample.
"""

import errno
import math
from collections.abc import Callable
from enum import IntEnum

from anywear.board.virtual.chips.base import Imu
from anywear.board.virtual.faults import Faults
from anywear.board.virtual.wiring import Wiring

_BITS_PER_BYTE = 9
_FRAMING_BYTES = 3
_TICKS_SECONDS = 5e-6
_SPINNING_CALLS = 20  # a program that only watches the clock is hurried along
_SPINNING_SECONDS = 2e-3
_LONG_READ_BYTES = 6
_CLOCKS_TO_RELEASE = 8
_ADC_MIDDLE = 0x8000


class Request(IntEnum):
    TICKS = 0
    SLEEP = 1
    I2C_READ = 2
    I2C_WRITE = 3
    I2C_OPEN = 4
    PIN_READ = 5
    PIN_WRITE = 6
    RESET = 7
    ADC_READ = 8
    FLASH_WRITE = 9


class Hardware:
    def __init__(self, imu: Imu | None, wiring: Wiring, first_ticks_ms: int) -> None:
        self.now = 0.0  # seconds
        self.imu = imu
        self.faults = Faults()
        self.pins: dict[str, int] = {}
        self.pin_changes: list[tuple[float, str, int]] = []
        self.after_flash_write: Callable[[], object] = lambda: None  # the board waits for it
        self._wiring = wiring
        self._first_ticks_us = first_ticks_ms * 1000
        self._bus_pins = ("", "")
        self._bus_hz = 400_000
        self._ticks_calls = self._clocks = 0

    @property
    def replay_time(self) -> float:
        origin = self.imu.motion.origin if self.imu else 0.0
        return -math.inf if origin is None else self.now - origin

    def reset(self) -> None:
        """The processor restarts. The sensor keeps its state, but its replay will start afresh."""
        self.pins.clear()
        if self.imu:
            self.imu.motion.origin = None

    def serve(self, kind: int, first: int, second: int, data: bytes, size: int) -> int | bytes:
        """Answer one request, or raise OSError as the bus would."""
        self.faults.begin_due(self.replay_time, self.now)
        self._ticks_calls = self._ticks_calls + 1 if kind == Request.TICKS else 0
        match kind:
            case Request.TICKS:
                spinning = self._ticks_calls > _SPINNING_CALLS
                self.now += _SPINNING_SECONDS if spinning else _TICKS_SECONDS
                return self._ticks_us()
            case Request.SLEEP:
                self.now += first / 1e3 + second / 1e6 + (self.faults.take("stall") or 0)
                return self._ticks_us()
            case Request.ADC_READ:
                return self._read_adc(first, self.replay_time - second / 1e6)
            case Request.I2C_READ | Request.I2C_WRITE:
                return self._transfer(first, second, data, size)
            case Request.I2C_OPEN:
                return self._open_bus(first, second, data.decode())
            case Request.PIN_READ:
                if data.decode() == self._bus_pins[0]:
                    return int(not self.faults.armed("stuck-bus"))
                return self.pins.get(data.decode(), int(data.decode() == self._wiring.sda))
            case Request.FLASH_WRITE:
                self.after_flash_write()
            case Request.PIN_WRITE:
                self._drive(data.decode(), first)
        return 0

    def _ticks_us(self) -> int:
        return self._first_ticks_us + int(self.now * 1e6)

    def _read_adc(self, channel: int, seconds: float) -> int:
        motion = self.imu.motion if self.imu else None
        if motion is None or motion.adc is None:
            return _ADC_MIDDLE
        looped = seconds % motion.loop_seconds if seconds > 0 else max(seconds, -1.0)
        return int(motion.adc.read_u16(channel, looped))

    def _open_bus(self, bus: int, frequency: int, pins: str) -> int:
        sda, _, scl = pins.partition(" ")
        if self._wiring.port == "rp2" and bus >= 0 and pins:
            fits = sda.isdigit() and scl.isdigit()
            if not fits or (int(sda) % 4, int(scl) % 4) != (2 * bus, 2 * bus + 1):
                return 0
        self._bus_pins, self._bus_hz = (sda, scl), max(frequency, 1000)
        return 1

    def _drive(self, pin: str, level: int) -> None:
        if self.pins.get(pin) != level:
            self.pin_changes.append((self.replay_time, pin, level))
            del self.pin_changes[:-10_000]
        self.pins[pin] = level
        if pin == self._bus_pins[1] and level and self.faults.armed("stuck-bus"):
            self._clocks += 1
            if self._clocks >= _CLOCKS_TO_RELEASE:
                self._clocks = 0
                self.faults.take("stuck-bus")

    def _transfer(self, address: int, register: int, data: bytes, size: int) -> int | bytes:
        faults, imu = self.faults, self.imu
        if size >= _LONG_READ_BYTES:
            self.now += faults.take("stall-in-read") or 0
        began = self.now
        self.now += (_FRAMING_BYTES + len(data) + size) * _BITS_PER_BYTE / self._bus_hz
        if faults.armed("stuck-bus"):
            raise OSError(errno.ETIMEDOUT, "SDA is low")
        if imu is None or not self._wired() or faults.take("i2c-once") is not None:
            raise OSError(errno.EIO, "no acknowledgement")
        if faults.take("unplug") is not None:
            imu.power_cycle()
        if faults.active("i2c", began) or faults.active("unplug", began):
            raise OSError(errno.EIO, "no acknowledgement")
        imu.frozen = faults.active("freeze", began)
        imu.advance(began)
        device = imu.devices().get(address)
        if device is None or began < device.busy_until:
            raise OSError(errno.EIO, "no acknowledgement")
        if not size:
            device.write(register, data)
            return 0
        if size >= _LONG_READ_BYTES and faults.take("i2c-in-read") is not None:
            device.read(register, size // 2 | 1)
            raise OSError(errno.EIO, "arbitration lost")
        return device.read(register, size)

    def _wired(self) -> bool:
        wiring = self._wiring
        on_pins = not wiring.sda or self._bus_pins == (wiring.sda, wiring.scl)
        return on_pins and all(self.pins.get(pin) for pin in wiring.power)
