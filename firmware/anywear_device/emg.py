"""Samples muscle signals from ADC pins, on a timer, so that no other work delays a sample."""

from time import ticks_diff, ticks_ms  # type: ignore[attr-defined]

from machine import ADC

from anywear_core.native import const
from anywear_core.tables import ints
from anywear_device import Fault, timer
from anywear_device.bus import pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_STEPS_PER_SECOND = const(25)
_FIRST_SAMPLE_MS = const(19)  # an IMU at 52 Hz takes this long to deliver one
_LAPS = const(1 << 14)  # of the ring before its count wraps, which keeps the count a small int
_SPARE_STEPS = const(4)  # the timer goes on writing while the recogniser reads


class Electrodes:
    """Writes `read_u16` values into a ring, channel by channel. By default it holds a second."""

    poll_ms = 100

    def __init__(self, pins: "list[str]", rate_hz: int, ring: "Any" = None) -> None:
        self.readers = [_open(name).read_u16 for name in pins]
        self._ring = ints(rate_hz * len(pins)) if ring is None else ring
        self._size = len(self._ring)
        self._wrap = self._size * _LAPS
        self._written = self._counted = 0
        self._rate_hz, self._counted_at = rate_hz, ticks_ms()
        self.skipped = False  # whether the timer has dropped ticks since the restart
        self._timer, self._is_hard = timer.start(rate_hz, self._sample)

    def restart(self, early: int = 0) -> None:
        """After `early` more values, the next goes to the start of the ring."""
        self._written = self._counted = -early % self._wrap
        self._counted_at, self.skipped = ticks_ms(), False

    def stop(self) -> None:
        self._timer.deinit()

    def take(self) -> "list[int] | None":
        """The values since the last call, or None if some were lost."""
        first = self._counted
        count = self.count_new()
        values = [
            self._ring[at % self._size] for at in range(first, first + min(count, self._size))
        ]
        overrun = (self._written - first) % self._wrap > self._size
        return None if overrun or self.skipped else values

    def count_new(self) -> int:
        now = 0 if self._is_hard else ticks_ms()
        count = (self._written - self._counted) % self._wrap
        if not self._is_hard:  # such a timer's ticks wait in a queue of eight, or are dropped
            due = ticks_diff(now, self._counted_at) * self._rate_hz // 1000
            self.skipped = self.skipped or count // len(self.readers) < due - due // 32 - 2
            self._counted_at = now
        self._counted = (self._counted + count) % self._wrap
        return count

    def _sample(self, _timer: "Any") -> None:
        """An interrupt handler: it must not allocate."""
        ring = self._ring
        at = self._written % self._size
        for read in self.readers:
            ring[at] = read()
            at += 1
        self._written = (self._written + len(self.readers)) % self._wrap


class Feed:
    """Keeps a sign recogniser's queue filled."""

    poll_ms = Electrodes.poll_ms

    def __init__(self, recogniser: "Any", pins: "list[str]") -> None:
        per_step, channels = recogniser.emg[0], recogniser.emg[1]
        if len(pins) != channels:
            raise Fault("emg", "the model needs %d pins, and %d are set" % (channels, len(pins)))
        self._recogniser = recogniser
        self._room = len(recogniser.queue) - _SPARE_STEPS * recogniser.step_ints
        self.electrodes = Electrodes(pins, per_step * _STEPS_PER_SECOND, recogniser.queue)
        self._early = per_step * _STEPS_PER_SECOND * _FIRST_SAMPLE_MS // 1000 * channels

    def restart(self) -> None:
        """Pass over what comes before the IMU's first sample."""
        self._recogniser.waiting = -self._early
        self.electrodes.restart(self._early)

    def drain(self) -> bool:
        """False if samples were lost."""
        self._recogniser.waiting += self.electrodes.count_new()
        return self._recogniser.waiting <= self._room and not self.electrodes.skipped


def attach(engine: "Any", pins: "list[str]") -> Feed:
    (recogniser,) = [part for part in engine.recognisers if hasattr(part, "emg")]
    return Feed(recogniser, pins)


def _open(name: str) -> "Any":
    # Before MicroPython 1.26, an ESP32 would measure only up to 0.95 V.
    options = {"atten": ADC.ATTN_11DB} if hasattr(ADC, "ATTN_11DB") else {}
    try:
        return ADC(pin(name), **options)
    except (ValueError, TypeError):
        raise Fault("emg", "pin %s has no ADC" % name)
