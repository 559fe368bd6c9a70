"""A 12-bit ADC with a recording's muscle signals on its pins."""

import numpy as np

from anywear.recognisers.signs.sampling import emg_of, fitting_gain, readings
from anywear.recordings.recording import Recording, sampling_rate

_UNCONNECTED = 0x8000
_MOST_SAMPLES = 20_000_000


class Adc:
    """Each sample is held until the next, so a timer at the recording's rate reads each once."""

    def __init__(self, recording: Recording) -> None:
        emg = emg_of(recording)
        seconds = float(recording.time[-1] - recording.time[0]) + 1 / recording.rate
        self._rate = min(sampling_rate(emg.time), _MOST_SAMPLES / seconds)
        times = recording.time[0] + np.arange(int(seconds * self._rate) + 1) / self._rate
        self._readings = readings(emg, times, fitting_gain([emg])).astype(np.uint16)

    def read_u16(self, channel: int, seconds: float) -> int:
        """`seconds` count from the recording's first sample."""
        count, channels = self._readings.shape
        if channel >= channels:
            return _UNCONNECTED
        return int(self._readings[min(max(int(seconds * self._rate), 0), count - 1), channel])
