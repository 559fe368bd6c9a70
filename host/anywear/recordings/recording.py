"""One sensor unit's samples, in the project's frame and units."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise

import numpy as np

from anywear.recordings.findings import Finding

LONG_GAP_SECONDS = 0.5  # a longer silence splits a recording; a shorter one is bridged


def long_gap(steps: np.ndarray) -> float:
    """The longest step that is bridged. A slow logger's ordinary step is no gap."""
    return max(LONG_GAP_SECONDS, 2.5 * float(np.median(steps))) if len(steps) else LONG_GAP_SECONDS


def sampling_rate(time: np.ndarray) -> float:
    """Samples per second. Gaps are left out, and so are lost samples where the clock shows them."""
    steps = np.diff(time)
    if not len(steps):
        return 0.0
    if np.ptp(steps) < 1e-6 * steps[0]:  # training asks this of thousands of even copies
        return float(len(steps) / (time[-1] - time[0]))
    usual = np.median(steps)
    steady = steps[np.abs(steps - usual) < 0.25 * usual]
    # Under jitter a long step is made up for by short ones; after a loss it is not.
    if len(steady) >= 0.6 * len(steps) and np.mean(steps <= 0.75 * usual) < 0.01:
        return float(1 / steps[steps < 1.75 * usual].mean())
    return float(1 / steps[steps <= long_gap(steps)].mean())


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
    label_is_file_name: bool = False  # for want of any other, so it may mean nothing
    findings: tuple[Finding, ...] = ()  # of the checks, which are among the notes too
    # When `time` read 0, if the file says. It has no zone where a logger kept the time on the wall.
    clock_zero: datetime | None = None

    def __len__(self) -> int:
        return len(self.time)

    @cached_property
    def rate(self) -> float:
        """Samples per second, gaps left out."""
        return sampling_rate(self.time)

    @property
    def duration(self) -> float:
        return float(self.time[-1] - self.time[0] + 1 / self.rate) if len(self) > 1 else 0.0

    @property
    def inferences(self) -> list[str]:
        """The notes that are not findings."""
        said = {text for finding in self.findings for text in (finding.message, str(finding))}
        return [note for note in self.notes if note not in said]

    @property
    def started(self) -> datetime | None:
        """When the first sample was taken."""
        return self.clock_zero and self.clock_zero + timedelta(seconds=float(self.time[0]))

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
        """Each run of rows that carry one label and hold no long gap."""
        if self.labels is None or not len(self):
            return
        changes = np.flatnonzero(self.labels[1:] != self.labels[:-1]) + 1
        for first, last in pairwise([0, *np.union1d(changes, self.breaks()), len(self)]):
            if self.labels[first]:
                yield str(self.labels[first]), slice(int(first), int(last))

    def breaks(self) -> np.ndarray:
        """The rows that follow a long gap."""
        steps = np.diff(self.time)
        if steps.max(initial=0) <= LONG_GAP_SECONDS:
            return np.zeros(0, int)
        return np.flatnonzero(steps > long_gap(steps)) + 1

    def stretches(self) -> Iterator["Recording"]:
        """The parts between long gaps, each evenly sampled."""
        for first, last in pairwise([0, *self.breaks(), len(self)]):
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
        grid = np.linspace(self.time[0], self.time[-1], len(self))
        step = grid[1] - grid[0]
        if np.abs(grid - self.time).max() < step and np.diff(self.time).max() < 1.9 * step:
            return replace(self, time=grid)  # only the stamps are off: keep the samples
        count = round((self.time[-1] - self.time[0]) * self.rate) + 1
        return self.at(np.linspace(self.time[0], self.time[-1], max(count, 2)))


@dataclass(frozen=True, eq=False)
class Survey:
    """Recordings, and what a check found in them and around them."""

    recordings: list[Recording]
    findings: list[Finding]


def on_axes(recording: Recording, axes: int) -> Recording:
    gyro, mag = recording.gyro if axes >= 6 else None, recording.mag if axes >= 9 else None
    return replace(recording, gyro=gyro, mag=mag)
