"""The facts about a recording that tell whether it was understood, and is fit to train on."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from anywear.recordings.recording import Recording, long_gap, sampling_rate
from anywear.recordings.sensors import physics
from anywear.recordings.sensors.constants import DEGREE, GRAVITY

# Just under the smallest ranges that chips have: a plateau below these is a steady reading.
_SMALLEST_RANGE = {"accelerometer": 1.9 * GRAVITY, "gyroscope": 120 * DEGREE}


@dataclass(frozen=True)
class Sensor:
    name: str
    unit: str
    typical: float  # the median length of a sample
    largest: float  # on any axis
    clipped: int  # samples


@dataclass(frozen=True)
class Summary:
    source: str
    person: str
    position: str
    samples: int
    rate: float  # Hz
    duration: float  # seconds, as are the gaps and labels
    sensors: list[Sensor]
    emg_channels: int
    emg_rate: float
    bridged_gaps: int
    long_gaps: list[tuple[float, float]]  # start and length
    labels: dict[str, float]  # "" is unlabelled
    notes: tuple[str, ...]
    started: str | None  # ISO 8601


def summarise(recording: Recording) -> Summary:
    steps, emg = np.diff(recording.time), recording.emg
    period = 1 / recording.rate if recording.rate else 0.0
    labels = Counter[str]()
    for label, rows in recording.spans():
        labels[label] += rows.stop - rows.start
    labels[""] = len(recording) - labels.total()
    sensors = (
        ("accelerometer", "m/s²", recording.accel),
        ("gyroscope", "rad/s", recording.gyro),
        ("magnetometer", "µT", recording.mag),
    )
    return Summary(
        source=recording.source,
        person=recording.person,
        position=recording.position,
        samples=len(recording),
        rate=recording.rate,
        duration=recording.duration,
        sensors=[
            _sensor(name, unit, values) for name, unit, values in sensors if values is not None
        ],
        emg_channels=emg.values.shape[1] if emg else 0,
        emg_rate=sampling_rate(emg.time) if emg else 0.0,
        bridged_gaps=int(np.sum((steps > 1.9 * period) & (steps <= long_gap(steps)))),
        long_gaps=[(float(recording.time[i - 1]), float(steps[i - 1])) for i in recording.breaks()],
        labels={label: count * period for label, count in labels.items() if count},
        notes=recording.notes,
        started=recording.started.isoformat(timespec="seconds") if recording.started else None,
    )


def summarise_pieces(pieces: Iterable[Recording]) -> list[Summary]:
    """A summary of each recording whose pieces these are."""
    found: dict[tuple[str, str], tuple[Summary, float, float]] = {}  # with its first and last time
    for piece in pieces:
        key, part = (piece.person, piece.position), summarise(piece)
        whole, start, end = found.get(key, (None, piece.time[0], piece.time[0]))
        if whole:
            pause = float(piece.time[0] - end)
            sensors = {sensor.name: sensor for sensor in part.sensors}
            part = replace(
                whole,
                samples=whole.samples + part.samples,
                duration=float(piece.time[0] - start) + part.duration,
                sensors=[_joined(sensor, sensors.get(sensor.name)) for sensor in whole.sensors],
                bridged_gaps=whole.bridged_gaps + part.bridged_gaps,
                long_gaps=whole.long_gaps
                + [(float(end), pause)] * (pause > long_gap(np.diff(piece.time[:100])))
                + part.long_gaps,
                labels=dict(Counter(whole.labels) + Counter(part.labels)),
                notes=whole.notes + part.notes,
            )
        found[key] = part, start, piece.time[-1]
    return [summary for summary, *_ in found.values()]


def _joined(one: Sensor, other: Sensor | None) -> Sensor:
    if other is None:
        return one
    return replace(
        one, largest=max(one.largest, other.largest), clipped=one.clipped + other.clipped
    )


def minutes(summaries: list[Summary]) -> dict[str, dict[str, float]]:
    """By label, then by person. Units that were worn together each count."""
    table: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for summary in summaries:
        for label, seconds in summary.labels.items():
            table[label][summary.person] += seconds / 60
    return table


def _sensor(name: str, unit: str, values: np.ndarray) -> Sensor:
    clipped = np.zeros(len(values), bool)
    for axis in values.T:
        for extreme in (axis.min(), axis.max()):
            at_limit = np.abs(axis - extreme) <= 1e-4 * abs(extreme)
            stays = at_limit.sum() >= 3 and (at_limit[1:] & at_limit[:-1]).any()
            if stays and abs(extreme) >= _SMALLEST_RANGE.get(name, np.inf):
                clipped |= at_limit
    typical = np.median(np.linalg.norm(physics.sampled(values), axis=1))
    largest = max(values.max(), -values.min())
    return Sensor(name, unit, float(typical), float(largest), int(clipped.sum()))
