"""Drains the sensor's FIFO into a sink, measures its true rate, and outlives its faults.

The sink is an engine from `startup.load_engine`, or a `recorder.Sink`.
Samples are timed by their index; the board's clock only measures the rate and the gaps.
"""

from time import sleep_ms, ticks_diff, ticks_ms  # type: ignore[attr-defined]

from anywear_core.native import const
from anywear_core.tables import ints
from anywear_device import Fault, stored
from anywear_device.chips import BURST_FRAMES
from anywear_device.decode import decode, track_bias
from anywear_device.probe import connect

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_device.link import Link

_REPEATS = const(36)  # in the decoding table
_FROZEN_REPEATS = const(8)  # before the driver is asked whether the sensor is frozen
_SILENT_MS = const(700)
_RETRY_MS = const(1000)
_LOOK_MS = const(300)  # between looks for rest
_BUS_TRIES = const(3)
_MICRO = const(1_000_000)
# Counting whole samples is up to one out. Only more than that is the sensor's clock.
_DRIFT_MICROSAMPLES = const(1_600_000)
_CATCH_UP_MS = const(1000)
_RATE_SPAN_MS = const(600_000)


class Sampler:
    status_ms = 10_000
    part = ""  # of the diary that is being written, if one is

    def __init__(
        self, sink: "Any", i2c: "Any" = None, link: "Link | None" = None, raw: bool = False
    ) -> None:
        """`raw` leaves out calibration and bias tracking."""
        self.sink, self.i2c, self.link, self.raw = sink, i2c, link, raw
        self.fault: str | None = None  # why there are no samples, if there are none
        self.gaps = self.bus_errors = self.rate_mhz = 0
        self.chip: Any = None
        self.compass: Any = None
        self.emg: Any = None
        self.mounting: Any = None
        self.table: Any = None
        self.samples = ints(BURST_FRAMES * 9)
        self._sleep_ms = sleep_ms
        self.poll_ms = 0
        self.elapsed_ms = 0  # since the first sample
        self._polled_at = ticks_ms()
        self._status_due_ms = self._look_due_ms = self._silent_ms = 0
        self._counted = self._span_ms = self._drift = self._lean = 0
        self._begun = self._anchored = self._drifted = False

    def sleep(self) -> None:
        """Until the next poll is due."""
        left_ms = self.poll_ms - ticks_diff(ticks_ms(), self._polled_at)
        self._sleep_ms(left_ms if left_ms > 0 else 1)

    def poll(self) -> None:
        if 0 <= ticks_diff(ticks_ms(), self._polled_at) < self.poll_ms:
            return
        step_ms = self._tick()
        try:
            if self.chip:
                self._drain(step_ms)
            else:
                self._connect()
        except OSError:
            self.bus_errors += 1
            self._lose("bus", "no answer")
        except Fault as fault:
            self._lose(*fault.args)
        self._status_due_ms -= step_ms
        if self._status_due_ms <= 0 and self.chip and self.link:
            self._status_due_ms = self.status_ms
            self.link.send("status", self.status())

    def vouches(self) -> bool:
        """Whether the samples so far are sound. If they are not, the results are dropped."""
        if self.table[_REPEATS] and self.chip.is_noisy:
            return False  # perhaps the start of a freeze: the next poll tells
        try:
            self._waiting()  # a stall while reading may have overflowed the FIFO
        except OSError:
            self._lose("bus", "no answer")
        return bool(self.sink.results)

    def status(self) -> str:
        measured = self._counted * _MICRO // self._span_ms if self._span_ms else 0
        table = self.table
        diary = " part=%s ms=%d" % (self.part, self.elapsed_ms) if self.part else ""
        return "chip=%s id=%02X rate_mhz=%d mag=%s bias=%d,%d,%d gaps=%d bus_errors=%d%s" % (
            self.chip.name, self.chip.identity, measured,
            self.compass.state if self.compass else "off",
            table[21], table[27], table[33], self.gaps, self.bus_errors, diary,
        )  # fmt: skip

    def _tick(self) -> int:
        now = ticks_ms()
        step_ms = max(0, ticks_diff(now, self._polled_at))
        self._polled_at = now
        if self._begun:
            self.elapsed_ms += step_ms
        return step_ms

    def _connect(self) -> None:
        sink, settings = self.sink, stored.settings(self.link)
        chip, self.table, self.compass, self.mounting = connect(
            sink, self.i2c, self.link, settings, self.raw
        )
        if self.mounting:
            from anywear_device.mounting import turn

            self._turn = turn
        if sink.uses_emg and not self.emg:
            from anywear_device.emg import attach

            self.emg = attach(sink, settings.get("emg", "").split())
        if "sleep" in settings and sink.classifies and not self.emg:
            from anywear_device.power import Napper

            self._sleep_ms = Napper(settings["sleep"]).sleep_ms
        self.poll_ms = min([part.poll_ms for part in (chip, self.compass, self.emg, sink) if part])
        self.chip, self.rate_mhz, self.fault = chip, chip.rate_mhz, None
        sink.set_rate(chip.rate_mhz)
        self.restart()
        self._counted = self._span_ms = self._status_due_ms = 0

    def restart(self) -> None:
        """Begin a new run of samples. No window spans the gap."""
        self.sink.results.clear()
        self.chip.restart_fifo()
        self._tick()
        self._begun, self._anchored = True, False
        self._silent_ms = self._drift = 0
        self.sink.restart(self.elapsed_ms)
        if self.emg:
            self.emg.restart()

    def _lose(self, code: str, detail: str) -> None:
        self.poll_ms = 0 if self.chip else _RETRY_MS
        if self.chip:
            self.gaps += 1
        self.chip, self.fault = None, code
        self.sink.results.clear()
        if self.link:
            self.link.fault(code, detail)

    def _waiting(self) -> int:
        """Frames in the FIFO. Asking takes nothing from it, so it is safe to ask again."""
        tries = _BUS_TRIES
        while True:
            try:
                waiting = self.chip.waiting()
                break
            except OSError:
                tries -= 1
                if not tries:
                    raise
                self.bus_errors += 1
        if waiting < 0 or (self.emg and not self.emg.drain()):
            self._overflow()
            return -1
        return waiting

    def _overflow(self) -> None:
        self.gaps += 1
        self.restart()
        if self.link:
            self.link.fault("overflow", "samples lost before %d ms" % self.elapsed_ms)

    def _drain(self, step_ms: int) -> None:
        waiting = self._waiting()
        if waiting < 0:
            return
        self._silent_ms = 0 if waiting else self._silent_ms + step_ms
        if self._silent_ms > _SILENT_MS:
            raise Fault("silent", "no samples")
        taken = 0
        chip, table, samples = self.chip, self.table, self.samples
        while waiting > 0:
            count = chip.read(waiting if waiting < BURST_FRAMES else BURST_FRAMES)
            if chip.depth:  # it may have filled up during a stall since it was asked
                late_ms = ticks_diff(ticks_ms(), self._polled_at)
                if waiting + late_ms * (self.rate_mhz // 1000) // 1000 > chip.depth:
                    self._overflow()
                    return
            waiting -= BURST_FRAMES
            taken += count
            repeats = decode(chip.frames, chip.frame_bytes, count, table, samples)
            if repeats >= _FROZEN_REPEATS and chip.is_frozen(repeats, samples):
                raise Fault("frozen", "values do not change")
            if count and self.elapsed_ms >= self._look_due_ms and not self.raw:
                self._look_due_ms = self.elapsed_ms + _LOOK_MS
                track_bias(table, samples)
            if self.compass:
                self.compass.fill(samples, count)
            if self.mounting:
                self._turn(samples, count, self.mounting)
            self.sink.push(samples, count)
        self._measure_rate(taken, step_ms)

    def _measure_rate(self, count: int, step_ms: int) -> None:
        if not self._anchored:
            self._anchored = count > 0
            self._drift += count * _MICRO - step_ms * self.rate_mhz
            return
        self._counted += count
        self._span_ms += step_ms
        self._drift += count * _MICRO - step_ms * self.rate_mhz
        drifted = count > 0 and abs(self._drift) > _DRIFT_MICROSAMPLES
        # Twice running, since a stall between reading the clock and the FIFO looks the same once.
        if (drifted and self._drifted) or (self._lean and (self._lean > 0) != (self._drift > 0)):
            nominal = self.chip.rate_mhz
            rate = self._counted * _MICRO // self._span_ms
            if not nominal * 3 // 4 < rate < nominal * 4 // 3:
                raise Fault("rate", "%d mHz" % rate)
            # Leaning against the drift until it is gone keeps times true to the board's clock.
            self._lean = self._drift // (self._span_ms // 4 + _CATCH_UP_MS) if drifted else 0
            self.rate_mhz = rate + self._lean
            self.sink.set_rate(self.rate_mhz)
        self._drifted = drifted
        if self._span_ms > _RATE_SPAN_MS:  # forget slowly, to follow the temperature
            self._counted >>= 1
            self._span_ms >>= 1
