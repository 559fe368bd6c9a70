"""A board's samples as they arrive, and the recording that they make."""

import re
import time
from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from anywear.board.link import advice
from anywear.board.link.listener import Listener
from anywear.board.link.messages import Message
from anywear.board.link.repl import Repl
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_core import units

if TYPE_CHECKING:
    import numpy as np

    from anywear.recordings.recording import Recording

SCALES = [units.ACCEL_PER_MS2] * 3 + [units.GYRO_PER_RADS] * 3 + [units.MAG_PER_UT] * 3

_SAMPLE = re.compile(r"\d{1,15} \d{1,15} [1-9]\d{3,6}( -?\d{1,5}){9}")
_EMG = re.compile(r"(\d{1,15}) (\d{1,15}) ([1-9]\d{0,3}) ([1-9]\d?) ((?:[0-9A-F]{3})+)")
_EMG_LEAD_SECONDS = 0.019  # its timer starts with the FIFO, one sample before the first arrives
_SILENT_SECONDS = 25
_FIRST_SENSOR_TRIES = 3
_SENSOR_TRIES = 30  # a second apart


class Sample(NamedTuple):
    run_ms: int  # when its unbroken run began, on the board's clock
    number: int  # within that run
    rate_mhz: int
    values: tuple[int, ...]  # in the chain's units


class Take:
    """Samples in order. They are timed by their number and the sensor's measured rate."""

    def __init__(self) -> None:
        self.lost = 0  # samples
        self.gaps: list[float] = []  # when each began, in seconds from the first sample
        self._times, self._numbers, self._values = array("d"), array("q"), array("i")
        self._run_starts: list[int] = []
        self._last: Sample | None = None
        self.emg_lost = 0  # samples
        self._emg_times, self._emg_values = array("d"), array("H")

    def __len__(self) -> int:
        return len(self._times)

    @property
    def seconds(self) -> float:
        if self._last is None:
            return 0.0
        return self._times[-1] - self._times[0] + 1000 / self._last.rate_mhz

    def add(self, sample: Sample) -> None:
        last, period = self._last, 1000 / sample.rate_mhz
        if last and last.run_ms == sample.run_ms and last.number < sample.number:
            at = self._times[-1] + (sample.number - last.number) * period
            missed = sample.number - last.number - 1
        else:
            self._run_starts.append(len(self))
            at, missed = sample.run_ms / 1000 + sample.number * period, 0
            if last:
                at = max(at, self._times[-1] + 2 * period)
                missed = round((at - self._times[-1]) / period) - 1
        if missed:
            self.lost += missed
            self.gaps.append(self.seconds)
        self._times.append(at)
        self._numbers.append(sample.number)
        self._values.extend(sample.values)
        self._last = sample

    def add_emg(self, fields: str) -> None:
        if not (match := _EMG.fullmatch(fields)) or len(match[5]) % (3 * int(match[4])):
            return
        run_ms, first, rate, channels = map(int, match.groups()[:4])
        counts = [int(match[5][at : at + 3], 16) for at in range(0, len(match[5]), 3)]
        start = run_ms / 1000 + (first + 1) / rate - _EMG_LEAD_SECONDS
        if self._emg_times:
            start = max(start, self._emg_times[-1] + 1 / rate)
            self.emg_lost += round((start - self._emg_times[-1]) * rate) - 1
        self._emg_times.extend(start + row / rate for row in range(len(counts) // channels))
        self._emg_values.extend(counts)

    def values(self) -> "np.ndarray":
        """(n, 9), in m/s², rad/s and µT."""
        import numpy as np

        return np.array(self._values).reshape(-1, units.SAMPLE_INTS) / SCALES

    def recording(self) -> "Recording":
        import numpy as np

        from anywear.recordings.recording import Emg, Recording

        times, numbers = np.array(self._times), np.array(self._numbers)
        for first, end in zip(self._run_starts, [*self._run_starts[1:], len(self)], strict=True):
            # The reported rate wanders about the true one, which is steady.
            ends = [first, end - 1]
            times[first:end] = np.interp(numbers[first:end], numbers[ends], times[ends])
        accel, gyro, mag = np.hsplit(self.values(), 3)
        emg = None
        if self._emg_times:
            counts = np.array(self._emg_values, float).reshape(len(self._emg_times), -1)
            emg = Emg(np.round(np.array(self._emg_times) - times[0], 5), counts)
        time = np.round(times - times[0], 5)
        whole = Recording(
            time, accel, gyro if gyro.any() else None, mag if mag.any() else None, emg=emg
        )
        return whole.rows(slice(None))  # which cuts the EMG to the samples' span


class SampleStream:
    """Starts a prepared board sampling. `raw` leaves out its calibration."""

    def __init__(
        self,
        repl: Repl,
        raw: bool = False,
        emg_pins: Sequence[str] = (),
        emg_rate: int = 0,
        on_sample: Callable[[Sample], None] = lambda _: None,
    ) -> None:
        self.status: dict[str, str] = {}
        self.faults: dict[str, str] = {}  # explanations, by code
        self._port, self._on_sample = repl.port, on_sample
        self._sensor_tries = 0
        self._ever_sampled = False
        self._take = Take()
        self._frames: list[str] = []  # of a traceback, innermost first
        options = raw, list(emg_pins), emg_rate
        repl.start(f"from anywear_device import recorder; recorder.stream_samples{options!a}")
        self._samples = self._read(repl.listener())

    def __iter__(self) -> Iterator[Sample]:
        """Each loop carries on where the last one stopped."""
        return self._samples

    def take(self, seconds: float, into: Take | None = None) -> Take:
        take = self._take = Take() if into is None else into
        while take.seconds < seconds - 1e-6:
            take.add(next(self._samples))
        return take

    def _read(self, listener: Listener) -> Iterator[Sample]:
        heard_at = time.monotonic()
        for message in listener:
            if message.kind == "sample" and _SAMPLE.fullmatch(message.fields):
                heard_at, self._sensor_tries, self._ever_sampled = time.monotonic(), 0, True
                run_ms, number, rate_mhz, *values = map(int, message.fields.split())
                self._on_sample(sample := Sample(run_ms, number, rate_mhz, tuple(values)))
                yield sample
            elif message.kind == "emg":
                self._take.add_emg(message.fields)
            elif message.kind == "fault":
                heard_at = time.monotonic()
                self._on_fault(*message.fault())
            elif message.kind == "status":
                self.status = message.values()
            else:
                self._on_other(message, time.monotonic() - heard_at)

    def _on_fault(self, code: str, detail: str) -> None:
        explanation = advice.explain(code, detail)
        self._sensor_tries += 1
        most = _SENSOR_TRIES if self._ever_sampled else _FIRST_SENSOR_TRIES
        if self._sensor_tries > most or code in advice.HOPELESS:
            raise AnywearError(explanation)
        if code not in self.faults and (self._ever_sampled or code not in advice.NO_SENSOR):
            self.faults[code] = explanation
            feedback.warn(explanation)

    def _on_other(self, message: Message, silent_seconds: float) -> None:
        if message.kind == ":disconnected":
            raise AnywearError(f"Lost the connection to {self._port}. Check the cable.")
        if message.kind in ("hello", ":restarted"):
            raise AnywearError("The board restarted. Check its power.")
        if message.kind == ":text" and message.fields.startswith('File "'):
            self._frames = [message.fields, *self._frames[:2]]
        elif message.kind == ":text" and (self._frames or "Error:" in message.fields):
            raise AnywearError(advice.explain("crash", "; ".join([message.fields, *self._frames])))
        if silent_seconds > _SILENT_SECONDS:
            raise AnywearError(f"The board on {self._port} sends no samples. Run `anywear doctor`.")
