"""One sensor unit's samples, in the project's frame and units."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

LONG_GAP_SECONDS = 0.5  # a longer silence splits a recording; a shorter one is bridged


@dataclass(frozen=True, eq=False)
class Emg:
    """Muscle signals, at their own rate but on the recording's clock."""

    time: np.ndarray  # (m,) seconds
    values: np.ndarray  # (m, channels), in the sensor's own unit


@dataclass(frozen=True, eq=False)
class Recording:
    """Samples in right-handed sensor axes. Time rises strictly, but need not be even."""

    time: np.ndarray  # (n,) seconds
    accel: np.ndarray  # (n, 3) m/s², +9.81 along "up" at rest
    gyro: np.ndarray | None = None  # (n, 3) rad/s
    mag: np.ndarray | None = None  # (n, 3) µT
    labels: np.ndarray | None = None  # (n,) of str objects; "" is unlabelled
    emg: Emg | None = None
    person: str = ""
    position: str = ""  # where on the body, if known
    take: str = ""  # units of one person that ran simultaneously share a take, and a clock
    source: str = ""  # the file, for messages
    notes: tuple[str, ...] = ()  # what the reader inferred or repaired

    def __len__(self) -> int:
        return len(self.time)

    @property
    def rate(self) -> float:
        """Samples per second, gaps left out."""
        steps = np.diff(self.time)
        if not len(steps):
            return 0.0
        return float(1 / steps[steps <= 1.9 * np.median(steps)].mean())

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0] + 1 / self.rate) if len(self) > 1 else 0.0

    def rows(self, selection: slice | np.ndarray) -> "Recording":
        """The selected samples, with the muscle signals of the time that they span."""

        def pick(values: np.ndarray | None) -> np.ndarray | None:
            return None if values is None else values[selection]

        time, emg = self.time[selection], self.emg
        if emg is not None and len(time):
            first, last = np.searchsorted(emg.time, [time[0], time[-1] + 1 / (self.rate or 1)])
            emg = Emg(emg.time[first:last], emg.values[first:last])
        return replace(
            self,
            time=time,
            accel=self.accel[selection],
            gyro=pick(self.gyro),
            mag=pick(self.mag),
            labels=pick(self.labels),
            emg=emg,
        )

    def spans(self) -> Iterator[tuple[str, slice]]:
        """Each run of rows that carry one label."""
        if self.labels is None or not len(self):
            return
        changes = np.flatnonzero(self.labels[1:] != self.labels[:-1]) + 1
        for first, last in pairwise([0, *changes, len(self)]):
            if self.labels[first]:
                yield str(self.labels[first]), slice(int(first), int(last))

    def stretches(self) -> Iterator["Recording"]:
        """The parts between long gaps, each evenly sampled."""
        breaks = np.flatnonzero(np.diff(self.time) > LONG_GAP_SECONDS) + 1
        for first, last in pairwise([0, *breaks, len(self)]):
            if last - first > 1:
                yield self.rows(slice(first, last))._evened()

    def at(self, time: np.ndarray) -> "Recording":
        """The recording interpolated linearly at other times."""

        def sample(values: np.ndarray) -> np.ndarray:
            return np.column_stack([np.interp(time, self.time, axis) for axis in values.T])

        nearest = np.searchsorted((self.time[1:] + self.time[:-1]) / 2, time)
        return replace(
            self,
            time=time,
            accel=sample(self.accel),
            gyro=None if self.gyro is None else sample(self.gyro),
            mag=None if self.mag is None else sample(self.mag),
            labels=None if self.labels is None else self.labels[nearest],
        )

    def _evened(self) -> "Recording":
        rate = self.rate
        count = round((self.time[-1] - self.time[0]) * rate) + 1
        grid = np.linspace(self.time[0], self.time[-1], count)
        if count == len(self) and np.abs(grid - self.time).max() * rate < 0.25:
            return replace(self, time=grid)  # only the stamps were rounded: keep the samples
        return self.at(grid)
