"""When each part began. A clock time comes from the computer, a recording or the user, or not at
all."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from typing import Self

from dateutil.tz import tzlocal

from anywear.diary.part import Part
from anywear.support.errors import AnywearError
from anywear.support.text import quoted

YEARS = range(1971, 2200)
_SLACK_SECONDS = 60
_CLOCK_ERROR = 0.002  # of a board without a crystal
_NEARLY = timedelta(hours=3)  # a time of day that is so little too late means no earlier date


@dataclass(frozen=True)
class Start:
    """What the user says of one part."""

    when: datetime | time
    number: int | None = None

    @classmethod
    def parse(cls, text: str) -> Self:
        """`08:30` or `2025-06-01 08:30`, perhaps after a part's number and `=`."""
        found = re.fullmatch(r"(?:(\d{1,9})=)?\s*((\d{4}-\d\d-\d\d)[T ])?(\d\d?:\d\d.*)", text)
        try:
            if not found or (found[3] and int(found[3][:4]) not in YEARS):
                raise ValueError
            hour, _, rest = found[4].partition(":")
            clock = time.fromisoformat(f"{hour:0>2}:{rest}")
            when = datetime.combine(date.fromisoformat(found[3]), clock) if found[3] else clock
        except ValueError:
            raise AnywearError(
                f'{quoted(text)} is no start. Write it as 08:30, as "2025-06-01 08:30", or with '
                "a part's number as 3=08:30."
            ) from None
        return cls(when, int(found[1]) if found[1] else None)


def zoned(moment: datetime) -> datetime:
    """To the second. Under this computer's rules for summer time, unless it is from elsewhere."""
    here = tzlocal()
    local = moment.astimezone(here)
    kept = local if moment.utcoffset() in (None, local.utcoffset()) else moment
    return after(kept, 0.5).replace(microsecond=0)


def after(moment: datetime, seconds: float) -> datetime:
    """By time that has passed, which a change to summer time does not alter."""
    return (moment.astimezone(UTC) + timedelta(seconds=seconds)).astimezone(moment.tzinfo)


def seconds_from(earlier: datetime, later: datetime) -> int:
    return round(later.timestamp() - earlier.timestamp())


def slack(part: Part) -> float:
    """How far its end may be out."""
    return _SLACK_SECONDS + part.seconds * _CLOCK_ERROR


def ends_after(part: Part, start: datetime, limit: datetime) -> bool:
    return part.seconds > seconds_from(start, limit) + slack(part)


def in_sequence(parts: Sequence[Part]) -> list[Part]:
    """A part follows the one before it. If its date says otherwise, that date is wrong."""
    kept: list[Part] = []
    last: tuple[datetime, float] | None = None
    for part in parts:
        if part.start and last and (early := seconds_from(part.start, last[0])) > 0:
            part = replace(part, start=after(part.start, early) if early <= last[1] else None)
        if part.start:
            last = after(part.start, part.seconds), slack(part)
        kept.append(part)
    return kept


def numbered(parts: Sequence[Part], number: int) -> Part:
    for part in parts:
        if part.number == number:
            return part
    known = f"{parts[0].number} to {parts[-1].number}" if parts else "none"
    raise AnywearError(f"The diary has no part {number}. Its parts are {known}.")


def fitting_start(
    parts: Sequence[Part], part: Part, when: datetime | time, now: datetime
) -> datetime:
    """Checked against a board's other parts. A time of day means the latest date that fits."""
    latest = after(now, 0)
    for later in reversed([other for other in parts if other.number >= part.number]):
        latest = later.start if later.start and later is not part else after(latest, -later.seconds)
    if isinstance(when, time):
        limit = latest + _NEARLY
        tried = (datetime.combine(limit.date() - timedelta(days), when) for days in range(3))
        when = next(start for start in map(zoned, tried) if start <= limit)
    start = zoned(when)
    if seconds_from(latest, start) > slack(part):
        raise AnywearError(
            f"Part {part.number} lasts too long to have begun at {start:%Y-%m-%d %H:%M}. It began "
            f"by {latest:%Y-%m-%d %H:%M} at the latest."
        )
    for earlier in parts:
        began = earlier.start if earlier.number < part.number else None
        if began and ends_after(earlier, began, start):
            raise AnywearError(
                f"Part {part.number} cannot have begun at {start:%Y-%m-%d %H:%M}: part "
                f"{earlier.number} went on until {after(began, earlier.seconds):%Y-%m-%d %H:%M}."
            )
    return start
