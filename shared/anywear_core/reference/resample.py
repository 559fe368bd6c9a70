"""A windowed-sinc filter that is read out at 25 Hz."""

from anywear_core.resample import RATE_HZ, WEIGHTS

_HALF_WIDTH = 4  # output periods
_WEIGHTS_PER_PERIOD = 16


class Resampler:
    def __init__(self, rate_hz: float) -> None:
        self._step = RATE_HZ / rate_hz
        self._age = 0.0  # from the next output to the newest input, in output periods
        self._history: list[tuple] = []

    def push(self, sample: tuple) -> "list[float] | None":
        """The output that this sample completes, if any."""
        if self._history:
            self._history.pop()
            self._history.insert(0, sample)
            self._age += self._step
        else:
            self._history = [sample] * (int(2 * _HALF_WIDTH / self._step) + 2)
        if self._age < 0:
            return None
        sums, total = [0.0] * len(sample), 0.0
        for index, earlier in enumerate(self._history):
            place = abs(self._age + _HALF_WIDTH - index * self._step) * _WEIGHTS_PER_PERIOD
            below = int(place)
            if below < _HALF_WIDTH * _WEIGHTS_PER_PERIOD:
                weight = WEIGHTS[below] + (WEIGHTS[below + 1] - WEIGHTS[below]) * (place - below)
                total += weight
                for axis, value in enumerate(earlier):
                    sums[axis] += weight * value
        self._age -= 1
        return [value / total for value in sums]
