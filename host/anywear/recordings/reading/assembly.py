"""Makes recordings of streams: one for each person and sensor unit, in our units."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from anywear.recordings.checks import dead
from anywear.recordings.containers.folders import File
from anywear.recordings.options import ReadOptions
from anywear.recordings.reading.streams import Origin, Stream
from anywear.recordings.recording import Emg, Recording, sampling_rate
from anywear.recordings.sensors import physics, scales, units
from anywear.recordings.sensors.acceleration import total_acceleration, zeroed
from anywear.recordings.sensors.joining import covered, labels_at, resampled, rows_of
from anywear.recordings.tables.columns import COLUMNS_HINT
from anywear.support.errors import AnywearError

_MIN_MAG_COVER = 0.8


@dataclass(frozen=True, eq=False)
class Assembled:
    recording: Recording  # on the file's own clock
    from_zero: bool
    origin: Origin  # of its acceleration
    stated_person: str  # in a column
    marks: File | None = None  # corrections of its labels


def assemble(streams: list[Stream], options: ReadOptions, notes: list[str]) -> list[Assembled]:
    people: dict[str, list[Stream]] = defaultdict(list)
    for stream in sorted(streams, key=lambda stream: stream.rank):
        people[stream.person].append(stream)
    return [
        _unit(person, place, members, options, list(notes))
        for person, own in people.items()
        for place, members in _by_place(own, notes).items()
    ]


def _by_place(streams: list[Stream], notes: list[str]) -> dict[str, list[Stream]]:
    """`wrist_ax` and `ankle_ax` are two units; beside a plain `ax`, `other_ax` is an extra."""
    accelerations = [stream for stream in streams if stream.sensor == "accel"] or streams
    places = list(dict.fromkeys(stream.place for stream in accelerations))
    if len(places) > 1 and "" not in places:
        return {place: [s for s in streams if s.place == place] for place in places}
    main = "" if "" in places else places[0]
    others = {stream.place for stream in accelerations} - {main}
    if others:
        notes.append(f"the acceleration of {ascii(sorted(others))[1:-1]} is left out")
    return {
        "": sorted((s for s in streams if s.place not in others), key=lambda s: s.place != main)
    }


def _unit(
    person: str, place: str, streams: list[Stream], options: ReadOptions, notes: list[str]
) -> Assembled:
    base = accel = total_acceleration(streams, options, notes)
    gyro, mag, emg = (
        next((s for s in streams if s.sensor == n), None) for n in ("gyro", "mag", "emg")
    )
    if gyro:
        zeroed(gyro, options.gyro_zero, notes)
    if gyro and gyro.time is not accel.time:
        base = _shared_clock(accel, gyro, notes)
    time, rate = base.time, sampling_rate(base.time[:100_000])
    recording = Recording(time, resampled(accel, time), person=person, position=place)
    if gyro:
        values = gyro.values = resampled(gyro, time)  # which frees those on its own clock
        settled, key = gyro.origin.settled, (person, place, "gyro")
        if dead.is_constant(values):  # the check of plausibility says so; its unit cannot show
            unit = settled.get(key) or units.unit_of("gyro", gyro.unit) or units.RADIANS
        else:
            unit = settled[key] = settled.get(key) or _gyro_unit(
                accel, gyro, recording.accel, values, rate, options, notes
            )
        values *= unit.size
        recording = replace(recording, gyro=values)
    if mag:
        recording = replace(recording, mag=_field(accel, mag, time, options, notes))
    labelled = next((s for s in (accel, *streams) if s.labels is not None), accel)
    recording = replace(
        recording,
        labels=labels_at(labelled, time),
        emg=Emg(emg.time, emg.values) if emg else None,
        notes=tuple(dict.fromkeys(notes)),
        clock_zero=accel.clock_zero,
    )
    return Assembled(recording, accel.from_zero, accel.origin, person)


def _shared_clock(accel: Stream, gyro: Stream, notes: list[str]) -> Stream:
    """The accelerometer's times, unless that would throw much of the gyroscope away."""
    accel_rate, gyro_rate = sampling_rate(accel.time), sampling_rate(gyro.time)
    base, other = (gyro, accel) if gyro_rate > 1.5 * accel_rate else (accel, gyro)
    shared = rows_of(base, covered(base.time, other))
    if not np.array_equal(accel.time, gyro.time):
        notes.append(
            f"the accelerometer ({accel_rate:.3g} Hz) and the gyroscope ({gyro_rate:.3g} Hz) "
            "were joined on time"
        )
    kept = len(shared.time) / (gyro_rate if base is gyro else accel_rate)
    longest = max(len(accel.time) / accel_rate, len(gyro.time) / gyro_rate)
    if longest - kept > 0.5:
        notes.append(
            f"the accelerometer and the gyroscope ran together for {kept:.1f} s of "
            f"{longest:.1f} s: the rest is left out"
        )
    return shared


def _gyro_unit(
    accel: Stream,
    gyro: Stream,
    accel_values: np.ndarray,
    values: np.ndarray,
    rate: float,
    options: ReadOptions,
    notes: list[str],
) -> units.Unit:
    if gyro.origin.guessed and gyro.origin.settled is accel.origin.settled:
        pull = physics.pull(values, rate)
        if pull.size > 0.15 and (pull.share > 0.9 or pull.near(pull.weakest) > 0.8):  # a field?
            raise AnywearError(f"its second three columns are no gyroscope's. {COLUMNS_HINT}")
    if given := units.given_unit("gyro", options.gyro_unit):
        return given
    stated = units.unit_of("gyro", gyro.unit)
    if (
        accel.origin.accel_unit.name.startswith("counts")
        and not stated
        and physics.is_whole(values)
    ):
        raise AnywearError(
            "its values are a chip's counts, and the gyroscope's range is unknown. "
            + units.how_to_give("gyro")
        )
    return scales.gyro_unit(accel_values, values, rate, stated, accel.origin.native, notes)


def _field(
    accel: Stream, mag: Stream, time: np.ndarray, options: ReadOptions, notes: list[str]
) -> np.ndarray | None:
    if covered(time, mag).mean() < _MIN_MAG_COVER:
        notes.append("the magnetometer is left out: it ran for only part of the recording")
        return None
    if not mag.values.any():
        notes.append("the magnetometer is left out: it reads zero throughout")
        return None
    unit = units.given_unit("mag", options.mag_unit) or scales.mag_unit(
        mag.values, units.unit_of("mag", mag.unit), accel.origin.native, notes
    )
    if unit is None:
        return None
    values = resampled(mag, time)
    values *= unit.size
    return values
