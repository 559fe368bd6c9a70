"""Dates and times of day, as text."""

import datetime
import re
import warnings

import numpy as np
import polars as pl

from anywear.support.errors import AnywearError
from anywear.support.text import quoted

DAY_SECONDS = 86_400

_STAMP = (
    r"^(?P<date>.*?[^0-9:])??(?:(?P<hour>[0-9]{1,2}):)?(?P<minute>[0-9]{1,2}):(?P<second>[0-9]{1,2})"
    r"(?:[.,](?P<fraction>[0-9]+)|[:_](?P<count>[0-9]+))?\s*(?P<half>[AaPp][Mm])?"
    r"\s*(?:Z|[A-Z]{3,4})?\s*(?:(?P<zone_hours>[-+][0-9]{2}):?(?P<zone_minutes>[0-9]{2})?)?$"
)
# 16.10.08.270 and 16-10-08_270, after a date
_ODD_CLOCK = r"([ T_][0-9]{2})[-.]([0-9]{2})[-.]([0-9]{2})([._,][0-9]+)?$"
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T])\d\d:\d\d:\d\d(?:\.\d+)?(Z?)")
_NUMERIC_DATE = re.compile(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})")


def is_stamp(cell: str) -> bool:
    cell = cell.strip("'")
    return len(cell) < 64 and bool(re.match(_STAMP, cell) or re.search(_ODD_CLOCK, cell))


def is_date(cell: str) -> bool:
    return _NUMERIC_DATE.fullmatch(cell) is not None


def zone_of(stamp: str) -> datetime.timezone | None:
    found = re.search(r":\d\d[\d.,]*\s*(?:(Z|UTC|GMT)|(?:[A-Z]{3})?([-+]\d\d):?(\d\d)?)$", stamp)
    if not found or abs(int(found[2] or 0)) > 14:
        return None
    hours, minutes = found[2] or "+0", found[3] or "0"
    return datetime.timezone(datetime.timedelta(hours=int(hours), minutes=int(hours[0] + minutes)))


def is_certain(dates: list[str], order: str | None) -> bool:
    """Whether they give days of the calendar. 01/02/2024 alone does not, nor does 5 March."""
    if not all(is_date(date) or re.search(r"\d{4}", date) for date in dates):
        return False
    readings = {_midnight(dates[0], day_first) for day_first in (True, False)}
    return bool(order) or len(dates) > 1 or sum(map(np.isfinite, readings)) == 1


def split_stamps(cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Each cell's date as text, and its seconds since that date began, in UTC if it has a zone."""
    if iso := _ISO.fullmatch(cells[0] or ""):
        layout = f"%Y-%m-%d{iso[1]}%H:%M:%S%.f{iso[2]}"
        moments = cells.str.to_datetime(layout, time_unit="ns", strict=False, cache=False)
        if moments.null_count() == cells.null_count():
            return cells.str.slice(0, 10), moments.dt.time().cast(pl.Int64) / 1e9
    cells = cells.str.strip_chars(" \t\"'").str.replace(_ODD_CLOCK, "${1}:${2}:${3}${4}")
    parts = cells.str.extract_groups(_STAMP).struct.unnest()

    def number(name: str) -> pl.Expr:
        return pl.col(name).cast(pl.Float64)

    # Excel shortens a stamp to 14:16.3, and also to "2024-01-02 11:14".
    hours_first = pl.col("hour").is_null() & pl.col("date").is_not_null()
    hour = number("hour").fill_null(0)
    afternoon = pl.col("half").str.to_lowercase() == "pm"
    hour = pl.when(afternoon.is_null()).then(hour).otherwise(hour % 12 + 12 * afternoon)
    fraction = ("0." + pl.col("fraction")).cast(pl.Float64)
    fraction = fraction.fill_null(number("count") / _counts_per_second(parts["count"]))
    zone_sign = 1 - 2 * pl.col("zone_hours").str.starts_with("-").cast(pl.Int8)
    zone = number("zone_hours") * 3600 + zone_sign * number("zone_minutes").fill_null(0) * 60
    clock = (number("minute") * 60 + number("second")) * pl.when(hours_first).then(60).otherwise(1)
    seconds = hour * 3600 + clock + fraction.fill_null(0) - zone.fill_null(0)
    return parts["date"].str.strip_chars(" T_,-["), parts.select(seconds).to_series()


def _counts_per_second(counts: pl.Series) -> int:
    """After a colon come milliseconds, padded or not, unless they are too many or too few."""
    counts = counts.drop_nulls()
    if counts.is_empty():
        return 1000
    digits = int(counts.str.len_bytes().to_numpy().max())
    return 1000 if digits > 2 and counts.cast(pl.Float64).to_numpy().max() < 1000 else 10**digits


def date_seconds(dates: list[str], order: str | None) -> np.ndarray:
    """When each date began, in Unix time; NaN for text that is no date.

    01/02/2024 is read in whichever order puts the dates on days that follow one another.
    """
    readings = [
        np.array([_midnight(date, day_first) for date in dates])
        for day_first in ([order == "dmy"] if order else [True, False])
    ]
    most = max(np.isfinite(days).sum() for days in readings)
    if not most:
        raise AnywearError(
            f"{quoted(max(dates, key=len))} is no date that can be read"
            + (f" as {order}. Check --date-order." if order else ". Write it as 2024-01-31.")
        )
    readings = [days for days in readings if np.isfinite(days).sum() == most]
    best = min(readings, key=lambda days: np.nanmax(days) - np.nanmin(days))
    alike = np.array_equal(readings[0], readings[-1], equal_nan=True)
    if not alike and np.nanmax(best) - np.nanmin(best) > most * DAY_SECONDS:
        raise AnywearError(
            f"the date {quoted(max(dates, key=len))} can be read in two ways. "
            "Give --date-order dmy or --date-order mdy."
        )
    return best


def _midnight(text: str, day_first: bool) -> float:
    from dateutil import parser

    try:
        if numeric := _NUMERIC_DATE.fullmatch(text):
            first, second, third = map(int, numeric.groups())
            if len(numeric[1]) == 4:
                date = datetime.date(first, second, third)
            else:
                day, month = (first, second) if day_first else (second, first)
                date = datetime.date(third + 2000 * (third < 100), month, day)
        else:
            with warnings.catch_warnings(action="ignore"):
                date = parser.parse(text, default=datetime.datetime(2000, 1, 1)).date()
    except (ValueError, ArithmeticError):
        return np.nan
    return float((date - datetime.date(1970, 1, 1)).days * DAY_SECONDS)
