"""The one check that every recording passes, whatever it was read from.

What is surely no signal becomes a gap, and what is doubtful is said. A healthy recording comes
back as it went in.
"""

from dataclasses import replace

import numpy as np

from anywear.recordings.checks import dead, spikes
from anywear.recordings.findings import Finding, Level
from anywear.recordings.problems import NoSignal
from anywear.recordings.recording import Recording
from anywear.recordings.sensors import physics
from anywear.recordings.sensors.constants import GRAVITY
from anywear.support.text import counted

LEAST_RATE, GOOD_RATE = 5, 20  # Hz: a stride at a run takes 2.5 Hz, and its shape far more

_DOUBTFUL_RATE = 10
_SLOW_CLOCK = 0.95  # of its nominal rate
_PLACES_SAID = 3
_MOST_SPANS = 1_000


def checked(recording: Recording, file_unit: float = 1.0, start: float | None = None) -> Recording:
    """`file_unit` is the size in m/s² of the file's own numbers; messages count from `start`."""
    if len(recording) < 2:
        return recording
    check = _Check(recording, recording.time[0] if start is None else start)
    check.rate()
    check.zeros()
    check.spikes("accel", "acceleration")
    if check.frozen():
        check.gyroscope()
        check.spikes("gyro", "angular rate")
        check.spikes("mag", "the magnetic field")
        check.axes()
        check.gravity(file_unit)
        check.turning()
    if not check.findings:
        return recording
    notes = (*recording.notes, *(finding.message for finding in check.findings))
    return replace(check.recording, notes=notes, findings=(*recording.findings, *check.findings))


def _likely_factor(size: float) -> float:
    """A chip that is read at the wrong range is off by a power of two."""
    octave = 2.0 ** round(np.log2(size))
    return octave if abs(size / octave - 1) < 0.15 else float(f"{size:.2g}")


class _Check:
    def __init__(self, recording: Recording, start: float) -> None:
        self.recording, self._start, self._rate = recording, start, recording.rate
        self.findings: list[Finding] = []

    def rate(self) -> None:
        rate = self._rate / dead.rows_per_reading(self.recording.accel)
        if rate < _SLOW_CLOCK * _DOUBTFUL_RATE:
            repeated = ", as its rows repeat each reading" * (rate < self._rate)
            self._say(
                "rate",
                "unusable" if rate < _SLOW_CLOCK * LEAST_RATE else "doubtful",
                f"its rate is only {rate:.2g} Hz{repeated}. Training needs at least {LEAST_RATE} "
                f"Hz, and movements are told apart well from {GOOD_RATE} Hz: record faster",
            )

    def zeros(self) -> None:
        runs = dead.zero_runs(self.recording.accel, self._rate)
        self._leave_out("zeros", runs, "the sensor gave only zeros {at}")

    def spikes(self, sensor: str, name: str) -> None:
        if (values := getattr(self.recording, sensor)) is None:
            return
        sure, doubtful = spikes.find(values, sensor)
        if len(doubtful):
            self._say(
                "spike",
                "doubtful",
                f"{name} reaches {spikes.size(values[doubtful], sensor)} {{at}}, more than most "
                "sensors measure: check the unit, or cut out a damaged part",
                np.column_stack([doubtful, doubtful + 1]),
            )
        if len(sure):
            jump = f"{name} jumps to an impossible {spikes.size(values[sure], sensor)} {{at}}"
            self._leave_out("spike", np.column_stack([sure, sure + 1]), jump)

    def frozen(self) -> bool:
        """Whether anything is left to check."""
        r = self.recording
        runs = dead.frozen_accel(r.accel, r.gyro, self._rate)
        if not len(runs) or np.ptp(runs[0]) < len(r) - 1:
            self._leave_out("frozen", runs, "the sensor freezes {at}, and repeats one value")
            return True
        both = r.gyro is not None and dead.is_constant(r.gyro)
        self._say(
            "frozen",
            "unusable",
            ("both sensors repeat" if both else "the accelerometer repeats")
            + " one value throughout: the signal is frozen. Check the wiring, and record again",
            runs,
        )
        return False

    def gyroscope(self) -> None:
        r = self.recording
        if r.mag is not None and dead.is_constant(r.mag) and dead.is_moving(r.accel):
            self._say("stuck", "repaired", "the magnetometer never changes, and is left out")
            self.recording = r = replace(r, mag=None)
        if r.gyro is None:
            return
        runs = dead.frozen_gyro(r.gyro, r.accel, self._rate)
        if np.sum(np.diff(runs)) < 0.8 * len(r):
            self._leave_out("frozen", runs, "the gyroscope freezes {at}, while the board moves")
            return
        state = "repeats one value" if r.gyro[runs[:, 0]].any() else "is all zeros"
        self._say("stuck", "repaired", f"the gyroscope {state}, and is left out", runs)
        self.recording = replace(r, gyro=None)

    def axes(self) -> None:
        r = self.recording
        for prefix, values in (("a", r.accel), ("g", r.gyro)):
            if values is None:
                continue
            stuck = dead.stuck_axes(values, self._rate)
            for axis, runs in stuck.items():
                when = "never changes" if np.ptp(runs[0]) >= len(r) - 1 else "is stuck {at}"
                message = f"{prefix}{'xyz'[axis]} {when}, while the other axes do: it seems dead"
                self._say("stuck", "doubtful", message, runs)
            for one, other in dead.twin_axes(values):
                twins = f"{prefix}{'xyz'[one]} and {prefix}{'xyz'[other]}"
                self._say("stuck", "doubtful", f"{twins} are the same: one was logged twice")
            if prefix == "g" and not stuck and (spin := physics.lasting_spin(values, self._rate)):
                self._say(
                    "scale",
                    "doubtful",
                    f"the gyroscope reads about {spin:.3g} rad/s throughout. If it reads more "
                    "than 0 at rest, give that reading as --gyro-zero",
                )

    def gravity(self, file_unit: float) -> None:
        if (size := physics.wrong_gravity(self.recording.accel, self._rate)) is None:
            return
        factor = _likely_factor(size)
        self._say(
            "scale",
            "doubtful",
            f"gravity measures about {factor:g} g, not 1 g. If the sensor was scaled for another "
            f"range, give --accel-unit {factor * GRAVITY / file_unit:.5g}/g",
        )

    def turning(self) -> None:
        r = self.recording
        if r.gyro is None or any(finding.kind == "stuck" for finding in self.findings):
            return
        if excess := physics.wrong_turning(r.accel, r.gyro, self._rate):
            factor = _likely_factor(excess)
            self._say(
                "scale",
                "doubtful",
                f"the gyroscope reads about {factor:g} times the turning of gravity. If it was "
                f"scaled for another range, and is in °/s, give --gyro-unit {factor:g}/dps",
            )

    def _leave_out(self, kind: str, runs: np.ndarray, cause: str) -> None:
        if not len(runs):
            return
        gone = dead.mask_of(runs, len(self.recording))
        count = int(gone.sum())
        if count > len(gone) - 2:
            raise NoSignal
        length = f" ({count / self._rate:,.1f} s)" if count > self._rate else ""
        self._say(kind, "repaired", f"{cause}: {counted(count, 'row')}{length} left out", runs)
        self.recording = self.recording.rows(~gone)

    def _say(self, kind: str, level: Level, message: str, runs: np.ndarray | None = None) -> None:
        """`{at}` in the message stands for where the runs of rows are."""
        spans: tuple[tuple[float, float], ...] = ()
        if runs is not None:
            time, step = self.recording.time, 1 / self._rate
            spans = tuple(
                (float(time[a]), float(time[b - 1] + step)) for a, b in runs[:_MOST_SPANS]
            )
            places = [self._place(*span) for span in spans[:_PLACES_SAID]]
            if others := len(runs) - len(places):
                places.append(f"and in {counted(others, 'more place')}")
            message = message.replace("{at}", ", ".join(places))
        self.findings.append(Finding(kind, level, message, self.recording.source, spans))

    def _place(self, start: float, end: float) -> str:
        first, last = (f"{round(time - self._start, 2):.10g}" for time in (start, end))
        return f"at {first} s" + (f" until {last} s" if end - start > 1 else "")
