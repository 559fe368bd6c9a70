"""Finds the total acceleration among a unit's streams, and puts it in m/s²."""

from collections.abc import Iterator
from dataclasses import replace

from anywear.recordings.options import ReadOptions
from anywear.recordings.reading.streams import Stream
from anywear.recordings.recording import sampling_rate
from anywear.recordings.sensors import physics, scales, units
from anywear.recordings.sensors.constants import GRAVITY
from anywear.recordings.sensors.joining import covered, resampled, rows_of
from anywear.recordings.tables.columns import COLUMNS_HINT
from anywear.support.errors import AnywearError

_SECOND_BEST = 2  # the rank of uncalibrated and filtered streams


def total_acceleration(streams: list[Stream], options: ReadOptions, notes: list[str]) -> Stream:
    given = units.given_unit("accel", options.accel_unit)
    causes = []
    for stream, gravity in _candidates(streams):
        try:
            total = _total(stream, gravity, given, notes)
        except scales.GravityMissing as error:
            causes.append(f"{stream.name}: {error}" if stream.sensor == "accel" else stream.name)
            continue
        if gravity:
            notes.append(f"acceleration is {stream.name} plus {gravity.name}")
        elif sum(other.sensor == "accel" for other in streams) > 1:
            notes.append(f"of several accelerations, {stream.name} is used")
        return _signed(total, options, notes)
    if causes:
        raise AnywearError(
            f"gravity was removed from its acceleration ({causes[0]}), and is needed to tell "
            "which way is up. "
            + (COLUMNS_HINT if streams[0].origin.guessed else streams[0].origin.gravity_remedy)
        )
    raise AnywearError(
        f"it holds no acceleration, only {' and '.join(sorted({s.sensor for s in streams}))}. "
        "Give the folder with a file for each sensor, named as in walk_acc.csv and walk_gyro.csv."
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


def _total(
    stream: Stream, gravity: Stream | None, given: units.Unit | None, notes: list[str]
) -> Stream:
    stated, rate = units.unit_of("accel", stream.unit), sampling_rate(stream.time[:100_000])
    if gravity:
        of_gravity = given or scales.accel_unit(
            gravity.values, rate, units.unit_of("accel", gravity.unit), False, notes
        )
        stream = rows_of(stream, covered(stream.time, gravity))
        values = stream.values * (given or stated or of_gravity).size
        return replace(stream, values=values + resampled(gravity, stream.time) * of_gravity.size)
    if stream.sensor == "linear":
        # In ROS and on Bosch chips alike the name is "linear", but only ROS keeps gravity in it.
        pull = physics.pull(stream.values, rate)
        if pull.share < 0.6 or not pull.is_gravity(GRAVITY):
            raise scales.GravityMissing
        notes.append(f"{stream.name} holds gravity, in spite of its name")
    unit = given or scales.accel_unit(stream.values, rate, stated, stream.origin.native, notes)
    if given and not 0.3 < physics.pull(stream.values, rate).size * given.size / GRAVITY < 4:
        notes.append(f"in {given.name}, as asked, the acceleration does not look like gravity")
    stream.values *= unit.size
    native = stream.origin.native and unit is units.SI_ACCEL
    origin = replace(stream.origin, native=native, in_counts=unit.name.startswith("counts"))
    return replace(stream, origin=origin)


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
