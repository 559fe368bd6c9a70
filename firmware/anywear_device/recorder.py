"""Samples instead of labels, for recording, calibrating and checking the sensor."""

from anywear_device import Fault
from anywear_device.link import Link
from anywear_device.sampler import Sampler

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PATIENCE_MS = 10  # for the port's buffer to empty within a burst of lines
_SAMPLE_FORMAT = " ".join(["%d"] * 12)
_STATUS_MS = 2000
_EMG_LINE_SAMPLES = 8


class Sink:
    """Numbers the samples within each unbroken run."""

    uses_mag = True
    uses_emg = classifies = False
    poll_ms = 100

    def __init__(self) -> None:
        self.results: list[Any] = []
        self.start_ms = self.index = self.rate_mhz = 0

    def set_rate(self, rate_mhz: int) -> None:
        self.rate_mhz = rate_mhz

    def restart(self, start_ms: int) -> None:
        self.start_ms, self.index = start_ms, 0


class _SerialSink(Sink):
    def __init__(self, link: Link) -> None:
        super().__init__()
        self._link = link

    def push(self, samples: "Any", count: int) -> None:
        for at in range(0, count * 9, 9):
            fields = (self.start_ms, self.index, self.rate_mhz) + tuple(samples[at : at + 9])
            self._link.send("sample", _SAMPLE_FORMAT % fields)
            self.index += 1


class _Muscles:
    """Sends EMG beside the samples. The sampler restarts and drains it as it would a model's."""

    def __init__(self, sink: Sink, link: Link, pins: "list[str]", rate_hz: int) -> None:
        from anywear_device.emg import Electrodes

        self._electrodes = Electrodes(pins, rate_hz)
        self._sink, self._link, self._rate_hz, self._channels = sink, link, rate_hz, len(pins)
        self.poll_ms, self.stop = self._electrodes.poll_ms, self._electrodes.stop
        self._index = 0

    def restart(self) -> None:
        self._index = 0
        self._electrodes.restart()

    def drain(self) -> bool:
        values, step = self._electrodes.take(), _EMG_LINE_SAMPLES * self._channels
        if values is None:
            return False
        for at in range(0, len(values), step):
            line = values[at : at + step]
            head = (self._sink.start_ms, self._index, self._rate_hz, self._channels)
            counts = "%03X" * len(line) % tuple([value >> 4 for value in line])
            self._link.send("emg", "%d %d %d %d " % head + counts)
            self._index += len(line) // self._channels
        return True


def stream_samples(raw: bool = False, emg_pins: "Any" = (), emg_rate_hz: int = 0) -> None:
    """Send every sample until Ctrl-C."""
    link = Link(None, _PATIENCE_MS)
    sampler = Sampler(_SerialSink(link), None, link, raw)
    sampler.status_ms = _STATUS_MS
    try:
        if emg_pins:
            sampler.emg = _Muscles(sampler.sink, link, emg_pins, emg_rate_hz)
        while True:
            sampler.poll()
            sampler.sleep()
    except Fault as fault:
        link.fault(*fault.args)
    finally:
        for part in (sampler.emg, sampler.compass):
            if part:
                part.stop()
