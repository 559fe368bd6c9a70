"""Finds the total acceleration among a unit's streams, and puts it in m/s²."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from anywear.recordings.checks import dead
from anywear.recordings.options import ReadOptions
from anywear.recordings.problems import NoSignal
from anywear.recordings.reading.streams import Stream
from anywear.recordings.recording import sampling_rate
from anywear.recordings.sensors import counts, physics, scales, units
from anywear.recordings.sensors.constants import GRAVITY
from anywear.recordings.sensors.joining import covered, resampled, rows_of
from anywear.recordings.tables.columns import COLUMNS_HINT
from anywear.support.errors import AnywearError

_SECOND_BEST = 2  # the rank of uncalibrated and filtered streams
_FASTEST_SHAKE = 9  # Hz


def total_acceleration(streams: list[Stream], options: ReadOptions, notes: list[str]) -> Stream:
    causes = []
    unclear = None
    for stream, gravity in _candidates(streams):
        try:
            total = _total(stream, gravity, options, notes)
        except scales.GravityMissing as error:
            _refuse_dead_axes(stream)
            unclear = unclear or (error if isinstance(error, scales.ScaleUnclear) else None)
            causes.append(f"{stream.name}: {error}" if stream.sensor == "accel" else stream.name)
            continue
        if gravity:
            notes.append(f"acceleration is {stream.name} plus {gravity.name}")
        elif sum(other.sensor == "accel" for other in streams) > 1:
            notes.append(f"of several accelerations, {stream.name} is used")
        return _signed(total, options, notes)
    if unclear:
        raise unclear
    if causes:
        raise AnywearError(
            f"gravity was removed from its acceleration ({causes[0]}), and is needed to tell "
            "which way is up. "
            + (COLUMNS_HINT if streams[0].origin.guessed else streams[0].origin.gravity_remedy)
            + " If it does hold gravity, give its --accel-unit." * (streams[0].sensor == "accel")
        )
    raise AnywearError(
        f"it holds no acceleration, only {' and '.join(sorted({s.sensor for s in streams}))}. "
        "Give the folder with a file for each sensor, named as in walk_acc.csv and walk_gyro.csv."
    )


def _refuse_dead_axes(stream: Stream) -> None:
    """Gravity that lay along a dead axis looks as if it had been removed."""
    size = float(np.median(np.linalg.norm(physics.sampled(stream.values), axis=1)))
    if stream.sensor != "accel" or not size:
        return
    some = stream.values[:200_000] * GRAVITY / size
    if stuck := dead.stuck_axes(some, sampling_rate(stream.time[:100_000])):
        axes = " and ".join(f"a{'xyz'[axis]}" for axis in stuck)
        raise AnywearError(
            f"a dead axis hides gravity: one value is stuck in {axes}, while the rest changes. "
            "Check the sensor, and record again. To read it as it is, give its --accel-unit."
        )


def _refuse_turns(values: np.ndarray, rate: float) -> None:
    """In one signal, a sample is most like its neighbours."""
    some = values[:20_000]
    if len(some) < 24:
        return
    steps = [np.abs(some[lag:] - some[:-lag]).sum(axis=1) for lag in range(1, 5)]
    near = np.percentile(steps[0], 60)
    if near < 0.3 * np.median(np.abs(some).sum(axis=1)):
        return
    for turns, far in enumerate(steps[1:], 2):
        if rate / turns > _FASTEST_SHAKE and np.percentile(far, 60) < 0.25 * near:
            raise AnywearError(
                f"its rows take turns between {turns} signals. Name the column that tells them "
                "apart, as in --columns time,sensor,ax,ay,az, or with device in place of sensor. "
                "If it is one sensor that vibrates, give its --accel-unit."
            )


def _candidates(streams: list[Stream]) -> Iterator[tuple[Stream, Stream | None]]:
    """The ways to a total, best first: a stream, and the gravity to add to it."""
    accels, linears, gravities = (
        [stream for stream in streams if stream.sensor == sensor]
        for sensor in ("accel", "linear", "gravity")
    )
    yield from ((stream, None) for stream in accels if stream.rank < _SECOND_BEST)
    yield from (
        (s, gravity)
        for gravity in gravities[:1]
        for s in linears[:1] or accels[:1]
        if s.rank < _SECOND_BEST
    )
    yield from ((stream, None) for stream in accels if stream.rank >= _SECOND_BEST)
    yield from ((stream, None) for stream in linears)


def zeroed(stream: Stream, zero: tuple[float, ...], notes: list[str]) -> None:
    """Put a sensor's zero at 0, with its negative readings below."""
    if len(zero) not in (0, 1, 3):
        raise AnywearError("a zero is one number, or one for each axis, as in 512,509,520.")
    settled, key = stream.origin.settled, (stream.person, stream.place, stream.sensor, "range")
    if zero:
        stream.values -= zero
    elif size := settled.get(key) or counts.sign_range(stream.values):
        settled[key] = size
        stream.values[stream.values >= size / 2] -= size
        notes.append(f"{stream.name} was written unsigned: its lost sign is restored")


def _total(
    stream: Stream, gravity: Stream | None, options: ReadOptions, notes: list[str]
) -> Stream:
    stated, rate = units.unit_of("accel", stream.unit), sampling_rate(stream.time[:100_000])
    given, origin = units.given_unit("accel", options.accel_unit), stream.origin
    if gravity:
        of_gravity = given or scales.accel_unit(
            gravity.values, rate, units.unit_of("accel", gravity.unit), False, notes
        )
        stream = rows_of(stream, covered(stream.time, gravity))
        unit = given or stated or of_gravity
        values = stream.values * unit.size + resampled(gravity, stream.time) * of_gravity.size
        return replace(stream, values=values, origin=replace(origin, accel_unit=unit))
    if stream.sensor == "linear":
        # In ROS and on Bosch chips alike the name is "linear", but only ROS keeps gravity in it.
        pull = physics.pull(stream.values, rate)
        if pull.share < 0.6 or not pull.is_gravity(GRAVITY):
            raise scales.GravityMissing
        notes.append(f"{stream.name} holds gravity, in spite of its name")
    x, y, z = stream.values.T
    # A sensor that gave nothing reads 0 or -1 on every axis, which says nothing about its unit.
    live = (x != y) | (y != z) | (x > 0) | (x < -1)
    if live.sum() < 2:
        raise NoSignal
    zeroed(stream, options.accel_zero, notes)
    if not options.accel_unit:
        _refuse_turns(stream.values if live.all() else stream.values[live], rate)
    if options.accel_zero:
        stream.values[~live] = 0
    key = (stream.person, stream.place, stream.name)
    unit = origin.settled.get(key) or _unit(
        stream.values if live.all() else stream.values[live],
        rate,
        stated,
        origin.native,
        options,
        notes,
    )
    origin.settled[key] = unit
    stream.values *= unit.size
    origin = replace(origin, native=origin.native and unit is units.SI_ACCEL, accel_unit=unit)
    return replace(stream, origin=origin)


def _unit(
    values: np.ndarray,
    rate: float,
    stated: units.Unit | None,
    native: bool,
    options: ReadOptions,
    notes: list[str],
) -> units.Unit:
    given = units.given_unit("accel", options.accel_unit)
    if options.accel_zero:
        return given or scales.measured_unit(values, rate, notes)
    size = np.linalg.norm(physics.sampled(values).mean(axis=0)) / GRAVITY
    likely = [given] if given else [stated or units.SI_ACCEL, units.SI_ACCEL, units.G]
    # A zero that is not at 0 makes gravity look several times too large.
    low, high = (0.92, 1.08) if physics.is_whole(values) and not given else (0.47, 2.2)
    if not any(low < size * unit.size < high for unit in likely):
        counts.refuse_offset(values)
    return given or scales.accel_unit(values, rate, stated, native, notes)


def _signed(stream: Stream, options: ReadOptions, notes: list[str]) -> Stream:
    sign = options.accel_sign or stream.origin.accel_sign
    if sign is None:
        raise AnywearError(
            "without its Metadata.csv it is unknown whether this is from iOS, which negates "
            "acceleration. Give --accel-sign negated for iOS, or --accel-sign normal."
        )
    if sign < 0:
        stream.values *= -1
        if not options.accel_sign:
            notes.append("acceleration was negated, as iOS reports it (--accel-sign)")
    return stream
