"""The clock, pins and I2C bus behind the interpreter's `time` and `machine`.

Time is virtual. It passes when the firmware sleeps, uses the bus or erases flash, and not while it
computes, so a loaded host makes the board slower but never makes it miss a sample.
"""

import errno
import math
from collections.abc import Callable
from enum import IntEnum

from anywear.board.virtual import rules
from anywear.board.virtual.chips.base import Imu
from anywear.board.virtual.chips.bosch import Bmi270
from anywear.board.virtual.faults import Faults
from anywear.board.virtual.radio import Radio
from anywear.board.virtual.usb import Usb
from anywear.board.virtual.wiring import Wiring

_BITS_PER_BYTE = 9
_FRAMING_BYTES = 3
_TICKS_SECONDS = 5e-6
_SPINNING_CALLS = 20  # a program that only watches the clock is hurried along
_SPINNING_SECONDS = 2e-3
_LONG_READ_BYTES = 6
_CLOCKS_TO_RELEASE = 8
_ADC_MIDDLE = 0x8000
_INPUT, _OUTPUT, _PULL_UP = 0, 1, 1  # as in `runtime/board_machine.py`
_ERASE_BYTES = 4096
_EARLY_WAKES = 5  # one light sleep in so many meets an interrupt half-way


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
    FLASH_ERASE = 10
    PIN_INIT = 11
    ADC_OPEN = 12
    LIGHT_SLEEP = 13
    STALLED = 14
    RADIO = 15
    CONFIGURE_CHIP = 16


class Hardware:
    def __init__(
        self, imu: Imu | None, wiring: Wiring, first_ticks_ms: int, version: tuple[int, ...]
    ) -> None:
        self.now = self.asleep_seconds = 0.0
        self.bus_bytes = 0  # with addresses
        self.usb, self.radio = Usb(wiring, version), Radio()
        self.driven: set[str] = set()  # the pins that have ever been outputs, or a bus
        self.imu = imu
        self.faults = Faults()
        self.pins: dict[str, int] = {}
        self.pin_changes: list[tuple[float, str, int]] = []
        self.after_flash_write: Callable[[], object] = lambda: None  # the board waits for it
        self._wiring = wiring
        self._first_ticks_us = first_ticks_ms * 1000
        self._bus_pins: tuple[str, ...] = ()
        self._pulls: dict[str, int] = {}
        self._is_supply_weak = False
        self._version = version
        self._stalled_seconds, self._light_sleeps = 0.0, 0
        self._bus_hz = 400_000
        self._ticks_calls = self._clocks = 0

    @property
    def replay_time(self) -> float:
        origin = self.imu.motion.origin if self.imu else 0.0
        return -math.inf if origin is None else self.now - origin

    @property
    def has_power(self) -> bool:
        hold = self._wiring.hold
        return self.usb.is_plugged or not hold or bool(self.pins.get(hold))

    def hard_reset(self) -> None:
        self._is_supply_weak = self.usb.is_hung = False

    def reset(self) -> None:
        """The processor restarts. The sensor keeps its state, but its replay will start afresh."""
        self.pins = dict.fromkeys(self._wiring.power, 1)
        self.radio.reset()
        if self.imu:
            self.imu.motion.origin = None

    def serve(self, kind: int, first: int, second: int, data: bytes, size: int) -> int | bytes:
        """Answer one request, or raise what the board would."""
        self.faults.begin_due(self.replay_time, self.now)
        self._ticks_calls = self._ticks_calls + 1 if kind == Request.TICKS else 0
        match kind:
            case Request.TICKS:
                spinning = self._ticks_calls > _SPINNING_CALLS
                self.now += _SPINNING_SECONDS if spinning else _TICKS_SECONDS
                return self._ticks_us()
            case Request.SLEEP:
                self.now += first / 1e3 + second / 1e6 + self._stall("stall")
                return self._ticks_us()
            case Request.LIGHT_SLEEP:
                self._sleep_lightly(first / 1e3)
            case Request.STALLED:
                stalled, self._stalled_seconds = self._stalled_seconds, 0.0
                return int(stalled * 1e6)
            case Request.ADC_OPEN:
                rules.check_adc(self._wiring.port, data.decode())
            case Request.ADC_READ:
                return self._read_adc(first, self.replay_time - second / 1e6)
            case Request.I2C_READ | Request.I2C_WRITE:
                return self._transfer(first, second, data, size)
            case Request.I2C_OPEN:
                wiring, pins = self._wiring, tuple(data.decode().split())
                self._bus_pins = rules.bus_pins(wiring.port, first, pins, (wiring.sda, wiring.scl))
                self._bus_hz = max(second, 1000)
            case Request.PIN_INIT:
                self._set_up_pin(data.decode(), first, second)
            case Request.PIN_READ:
                return self._level(data.decode())
            case Request.FLASH_WRITE:
                self.after_flash_write()
            case Request.FLASH_ERASE:
                each = rules.ERASE_SECONDS.get(self._wiring.port, rules.USUAL_ERASE_SECONDS)
                self.now += each * first / _ERASE_BYTES
            case Request.RADIO:
                return self.radio.serve(first, second, data, self.now)
            case Request.CONFIGURE_CHIP if isinstance(self.imu, Bmi270):
                self.imu.advance(self.now)
                self.imu.configure()
            case Request.PIN_WRITE:
                self._drive(data.decode(), first)
        return 0

    def _ticks_us(self) -> int:
        return self._first_ticks_us + int(self.now * 1e6)

    def _stall(self, kind: str) -> float:
        seconds = self.faults.take(kind) or 0
        self._stalled_seconds += seconds
        return seconds

    def _sleep_lightly(self, seconds: float) -> None:
        wiring = self._wiring
        self._light_sleeps += 1
        if wiring.port == "nrf" or (wiring.port == "rp2" and (1, 24) <= self._version < (1, 26)):
            return  # at the next event, which is soon
        if wiring.port == "rp2" and not self._light_sleeps % _EARLY_WAKES:
            seconds /= 2
        self.usb.on_light_sleep(self.now)
        self.radio.disconnect()
        self.pins.pop(wiring.hold, None)  # that it stays high is not known
        self.now += seconds
        self.asleep_seconds += seconds
        if wiring.port == "stm32":  # its clock stops too
            self._first_ticks_us -= int(seconds * 1e6)

    def _set_up_pin(self, pin: str, mode: int, pull: int) -> None:
        wiring = self._wiring
        rules.check_pin(wiring.port, pin)
        if mode > _INPUT:
            self.driven.add(pin)
        elif mode == _INPUT:
            self.pins.pop(pin, None)
        if pull >= 0:
            self._pulls[pin] = pull
        self._is_supply_weak |= wiring.needs_high_drive and pin in wiring.power and mode == _OUTPUT

    def _level(self, pin: str) -> int:
        wiring = self._wiring
        if (pin,) == self._bus_pins[:1] and self.faults.armed("stuck-bus"):
            return 0
        if pin == wiring.usb_sense:
            return self.usb.is_plugged
        has_resistor = self.imu is not None and pin in (wiring.sda, wiring.scl)
        return self.pins.get(pin, has_resistor or self._pulls.get(pin) == _PULL_UP)

    def _read_adc(self, channel: int, seconds: float) -> int:
        motion = self.imu.motion if self.imu else None
        if motion is None or motion.adc is None:
            return _ADC_MIDDLE
        looped = seconds % motion.loop_seconds if seconds > 0 else max(seconds, -1.0)
        return int(motion.adc.read_u16(channel, looped))

    def _drive(self, pin: str, level: int) -> None:
        if self.pins.get(pin) != level:
            self.pin_changes.append((self.replay_time, pin, level))
            del self.pin_changes[:-10_000]
        self.pins[pin] = level
        if (pin,) == self._bus_pins[1:] and level and self.faults.armed("stuck-bus"):
            self._clocks += 1
            if self._clocks >= _CLOCKS_TO_RELEASE:
                self._clocks = 0
                self.faults.take("stuck-bus")

    def _transfer(self, address: int, register: int, data: bytes, size: int) -> int | bytes:
        faults, imu = self.faults, self.imu
        if size >= _LONG_READ_BYTES:
            self.now += self._stall("stall-in-read")
        began = self.now
        self.bus_bytes += _FRAMING_BYTES + len(data) + size
        self.now += (_FRAMING_BYTES + len(data) + size) * _BITS_PER_BYTE / self._bus_hz
        self.driven.update(self._bus_pins)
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
        return on_pins and all(map(self.pins.get, wiring.power)) and not self._is_supply_weak
