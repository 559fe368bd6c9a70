"""Samples instead of labels, for recording, calibrating and checking the sensor."""

from anywear_device.link import Link
from anywear_device.sampler import Sampler

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PATIENCE_MS = 10  # for the port's buffer to empty within a burst of lines
_SAMPLE_FORMAT = " ".join(["%d"] * 12)
_STATUS_MS = 2000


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


def stream_samples(raw: bool = False, i2c: "Any" = None) -> None:
    """Send every sample until Ctrl-C."""
    link = Link(None, _PATIENCE_MS)
    sampler = Sampler(_SerialSink(link), i2c, link, raw)
    sampler.status_ms = _STATUS_MS
    while True:
        sampler.poll()
        sampler.sleep()
