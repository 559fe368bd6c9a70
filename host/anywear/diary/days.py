"""Cuts a diary's parts into days, and works out each day's figures."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta

from dateutil.tz import resolve_imaginary

from anywear.diary.dating import after, seconds_from
from anywear.diary.part import NOT_WORN, Bout, Event, Part, joined

DAY_SECONDS = 86_400
_SEATED = ("sitting", "resting")
_FIDGET_SECONDS = 30  # so long without a posture, and without a step, ends no sit
_WHOLE_DAY_SECONDS = 3600


@dataclass(frozen=True)
class Spell:
    start: int
    end: int

    @property
    def seconds(self) -> int:
        return self.end - self.start


@dataclass
class Day:
    """A date, or 24 hours of a part that has none. Times are seconds from its beginning."""

    title: str
    midnight: datetime | None
    length: int = DAY_SECONDS
    parts: list[int] = field(default_factory=list)  # their numbers
    bouts: list[Bout] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    elapsed: int = 0  # on an undated part's clock, when this day begins

    def moment(self, seconds: int) -> datetime | None:
        return self.midnight and after(self.midnight, seconds)

    @property
    def span(self) -> Spell:
        times = [e.time for e in self.events] + [t for b in self.bouts for t in (b.start, b.end)]
        return Spell(min(times), max(times))

    @property
    def seconds(self) -> dict[str, int]:
        """By label: the longest first, and the time not worn last."""
        seconds = totals((bout.label, bout.seconds) for bout in self.bouts)
        return dict(sorted(seconds.items(), key=lambda item: item[0] == NOT_WORN))

    @property
    def postures(self) -> dict[str, int]:
        return totals((bout.posture, bout.seconds) for bout in self.bouts)

    @property
    def places(self) -> dict[str, int]:
        return totals((bout.worn_at, bout.seconds) for bout in self.bouts)

    @property
    def event_counts(self) -> dict[str, int]:
        return totals((event.label, 1) for event in self.events)

    @property
    def worn_seconds(self) -> int:
        return sum(bout.seconds for bout in self.bouts if bout.label != NOT_WORN)

    @property
    def steps(self) -> int:
        return sum(bout.steps for bout in self.bouts)

    @property
    def repetitions(self) -> int:
        return sum(sum(bout.sets) for bout in self.bouts)

    @property
    def longest_sit(self) -> Spell | None:
        """None where the place cannot tell. `resting` counts, though it may be lying."""
        sits: list[Spell] = []
        is_seated = False
        for bout in self.bouts:
            if bout.posture not in _SEATED:
                is_seated &= not (bout.posture or bout.steps)
            elif is_seated and bout.start - sits[-1].end <= _FIDGET_SECONDS:
                sits[-1] = Spell(sits[-1].start, bout.end)
            else:
                sits.append(Spell(bout.start, bout.end))
                is_seated = True
        return max(sits, key=lambda sit: sit.seconds, default=None)


def totals(amounts: Iterable[tuple[str, int]]) -> dict[str, int]:
    """The largest first, and without the nameless."""
    sums: Counter[str] = Counter()
    for name, amount in amounts:
        sums[name] += amount
    return {name: total for name, total in sums.most_common() if name}


def days_of(parts: Sequence[Part]) -> list[Day]:
    """In the parts' order. Dated parts share their days, and must not overlap."""
    days: dict[object, Day] = {}
    for part in parts:
        for bout in part.bouts:
            start = bout.start
            while start < bout.end:
                day, zero = _day_at(days, part, start)
                piece = bout.between(start, zero + day.length)
                day.bouts.append(replace(piece, start=piece.start - zero, end=piece.end - zero))
                start = piece.end
        for event in part.events:
            day, zero = _day_at(days, part, event.time)
            day.events.append(Event(event.time - zero, event.label))
    for day in days.values():
        day.bouts = joined(day.bouts)
    return list(days.values())


def latest(days: Sequence[Day], count: int) -> list[Day]:
    """As far back as takes in `count` days. Those of under an hour come free."""
    whole = [at for at, day in enumerate(days) if day.span.seconds >= _WHOLE_DAY_SECONDS]
    return list(days[whole[-count] if len(whole) > count else 0 :])


def laid_out(days: Sequence[Day]) -> Iterator[tuple[Day, int]]:
    """Each with the time of its beginning on one clock that reads 0 when the diary begins.

    Dated days keep their distance. An undated one follows straight on.
    """
    end, dated = 0, None
    for day in days:
        zero = end - (day.span.start if day.midnight else 0)
        if day.midnight:
            zero = max(zero, dated[1] + seconds_from(dated[0], day.midnight)) if dated else zero
            dated = day.midnight, zero
        yield day, zero
        end = zero + day.span.end


def _day_at(days: dict[object, Day], part: Part, seconds: int) -> tuple[Day, int]:
    """Also when it begins, on the part's clock."""
    key: object
    if part.start:
        moment = after(part.start, seconds)
        midnight, following = (_midnight(moment.date() + timedelta(n), moment) for n in (0, 1))
        key, zero = midnight.timestamp(), seconds_from(part.start, midnight)
        title = f"{midnight:%A} {midnight.day} {midnight:%B %Y}"
        new = Day(title, midnight, seconds_from(midnight, following))
    else:
        count = seconds // DAY_SECONDS
        key, zero = (part.number, count), count * DAY_SECONDS
        title = part.name + (f", day {count + 1}" if part.seconds > DAY_SECONDS else "")
        new = Day(title, None, elapsed=zero)
    day = days.setdefault(key, new)
    if part.number not in day.parts:
        day.parts.append(part.number)
    return day, zero


def _midnight(day: date, zone_of: datetime) -> datetime:
    return resolve_imaginary(datetime.combine(day, time(), zone_of.tzinfo))
