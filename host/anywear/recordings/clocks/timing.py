"""Works out what a time column counts in, or where else the rate is to be had."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

from anywear.recordings import limits
from anywear.recordings.clocks.dates import DAY_SECONDS, date_seconds, is_certain
from anywear.recordings.clocks.sequence import Rows, unwrapped, usual_step
from anywear.recordings.options import ReadOptions
from anywear.recordings.sensors import units
from anywear.recordings.sensors.units import Unit
from anywear.recordings.tables.cells import Cells
from anywear.recordings.tables.columns import Clock
from anywear.recordings.tables.table import WALL_CLOCK
from anywear.support.errors import AnywearError
from anywear.support.text import quoted

FIRST_EPOCH, LAST_EPOCH = 6e8, 4.2e9  # Unix time in 1989 and in 2103

_UNITS = (units.SECOND, units.MILLISECOND, units.MICROSECOND, units.NANOSECOND)
_SPREADSHEET_DAYS = Unit("days, as spreadsheets count", DAY_SECONDS)
_XSENS_TICKS = Unit("ticks of 100 µs", 1e-4)
_LIKELY_RATES = (3.5, 3500)  # Hz: a factor of 1000, so that just one unit fits
_REPETITION_GAP_SECONDS = 1.0
_SHORTEST_REPETITION = 8  # rows
_NO_RATE = "Give the samples per second with --rate, as in --rate 100."
_UNIX_ZERO = WALL_CLOCK.replace(tzinfo=UTC)
_SPREADSHEET_ZERO = datetime(1899, 12, 30)


@dataclass(frozen=True, eq=False)
class Times:
    seconds: np.ndarray  # row for row, so not yet in order
    from_zero: bool  # the clock's own start means nothing to a reader, so time is to start at 0
    plain: bool = False  # seconds as they were written
    repetitions: bool = False
    zero: datetime | None = None  # when the clock read 0


def times_of(
    clock: Clock | None,
    cells: Cells,
    rows: Rows,
    slots: np.ndarray,
    stated: list[float],
    changes: Callable[[], np.ndarray],
    options: ReadOptions,
    notes: list[str],
) -> Times:
    """`slots` marks the rows that take a sample's time, whether or not they are whole.

    `changes` gives how far the signal moves from each row to the next.
    """
    rate = options.rate or (stated[0] if len(stated) == 1 else None)
    no_rate = _NO_RATE
    if len(stated) > 1:
        no_rate = f"It states {' and '.join(f'{each:g}' for each in stated[:4])} Hz. {_NO_RATE}"
    stamps, is_dated = _stamps(clock, cells, rows, options) if clock else (np.zeros(0), False)
    # A counter that advances only now and then numbers batches, not samples.
    if clock is None or usual_step(stamps) <= (0.5 if rate and clock.kind == "counter" else 0):
        if rate is None:
            cause = f"{quoted(clock.name)} never advances" if clock else "it has no time column"
            raise AnywearError(f"{cause}, so its rate is unknown. {no_rate}")
        _note_stated(rate, options, notes)
        return _by_row(cells, rows, slots, rate, notes)
    if clock.kind == "stamp":
        zero = _UNIX_ZERO.astimezone(clock.zone) if clock.zone else WALL_CLOCK
        seconds = unwrapped(stamps, [3600, DAY_SECONDS / 2, DAY_SECONDS])
        times = Times(seconds, True, zero=zero if is_dated else None)
    else:
        counts = unwrapped(stamps)
        if counts is not stamps:
            notes.append(f"{quoted(clock.name)} wraps round, and was unwrapped")
        if rate and clock.kind == "counter" and _counts_others(counts, changes):
            notes.append(
                f"{quoted(clock.name)} counts other packets too, so rows are taken as even"
            )
            steps = np.diff(counts)
            steps = np.where(
                (steps < 1) | (steps > 8), np.rint(steps / steps[steps <= 8].mean()), 1
            )
            counts = np.concatenate([[0], np.cumsum(steps)])
        unit = _unit(clock, counts, rate, no_rate, options, notes)
        seconds = counts / round(1 / unit.size) if unit in _UNITS else counts * unit.size
        from_zero = counts is not stamps or unit not in _UNITS or abs(seconds[0]) > FIRST_EPOCH
        is_unix = unit in _UNITS and FIRST_EPOCH < seconds[0] < LAST_EPOCH
        times = Times(
            seconds,
            from_zero,
            unit is units.SECOND and counts is stamps,
            zero=_UNIX_ZERO
            if is_unix
            else _SPREADSHEET_ZERO
            if unit is _SPREADSHEET_DAYS
            else None,
        )
    found = 1 / usual_step(times.seconds)
    if not limits.RATES[0] <= found <= limits.RATES[1]:
        raise AnywearError(
            f"by {quoted(clock.name)} its rows are {1 / found:.3g} s apart, outside the limits of "
            f"{limits.RATES[0]} to {limits.RATES[1]:,} Hz. Export raw samples rather than "
            "summaries, or give --time-unit if the unit is another."
        )
    if rate and abs(found / rate - 1) > 0.2:
        notes.append(f"{quoted(clock.name)} shows {found:.4g} Hz, not {rate:g} Hz, and is trusted")
    return times


def _counts_others(counts: np.ndarray, changes: Callable[[], np.ndarray]) -> bool:
    """Across lost samples a signal moves further than usual; across other packets it does not."""
    steps = np.diff(counts[:100_000])
    short, long = steps == 1, (steps > 1) & (steps <= 8)
    if min(short.sum(), long.sum()) < max(10, 0.02 * len(steps)):
        return False
    moved = changes()[: len(steps)]
    return bool(np.nanmean(moved[long]) < 1.25 * np.nanmean(moved[short]))


def _stamps(
    clock: Clock, cells: Cells, rows: Rows, options: ReadOptions
) -> tuple[np.ndarray, bool]:
    """Also whether they are on known days."""
    stamps = cells.numbers[clock.column][rows]
    if clock.kind != "stamp":
        return stamps, False
    dates = cells.texts[clock.column]
    if not any(dates.names) and clock.date_column is not None:
        dates = cells.texts[clock.date_column]
    codes = dates.codes[rows]
    used = np.flatnonzero(np.bincount(codes))
    names = [dates.names[code].strip() for code in used]
    if not any(names):
        return stamps, False
    midnights = np.zeros(len(dates.names))
    midnights[used] = np.nan_to_num(date_seconds(names, options.date_order))
    return stamps + midnights[codes], is_certain(names, options.date_order)


def _unit(
    clock: Clock,
    counts: np.ndarray,
    rate: float | None,
    no_rate: str,
    options: ReadOptions,
    notes: list[str],
) -> Unit:
    if given := units.given_unit("time", options.time_unit):
        return given
    if stated := units.unit_of("time", clock.unit):
        return stated
    step, start, name = usual_step(counts), float(np.median(counts[:100])), quoted(clock.name)
    fits = [u for u in _UNITS if _LIKELY_RATES[0] <= 1 / (step * u.size) < _LIKELY_RATES[1]]
    epochs = [u for u in _UNITS if FIRST_EPOCH < start * u.size < LAST_EPOCH]
    # Microseconds since a board started can look like Unix time in seconds, but for their step.
    epochs = [u for u in epochs if step * u.size < 120 and (u is not units.SECOND or step < 100)]
    numbered = step == 1 and not epochs  # a row counter, or 1 Hz, or 1 kHz
    is_counter, is_xsens = clock.kind == "counter", "fine" in clock.name.lower()
    matching = [u for u in _UNITS if rate and abs(step * u.size * rate - 1) < 0.2]
    if rate and (is_counter or ((numbered or is_xsens) and not matching)):
        _note_stated(rate, options, notes)
        return Unit("ticks", 1 / (step * rate))
    if not rate and (is_counter or numbered):
        raise AnywearError(
            f"{name} counts the rows, so the rate is unknown. {no_rate}"
            + ("" if is_counter else " If it is a time, give --time-unit.")
        )
    if is_xsens and step < 4000:  # Movella DOT counts µs under that name, at 120 Hz at most
        fits = [_XSENS_TICKS]
    if 1e-5 <= step < 1:
        fits = [units.SECOND]
    if step < 1e-5 and 2e4 < start < 1e6:
        fits = [_SPREADSHEET_DAYS]
    unit = (epochs or matching or fits or [units.SECOND if step < 1 else units.NANOSECOND])[0]
    if unit is not units.SECOND or (step > 1 / _LIKELY_RATES[0] and not epochs):
        notes.append(f"time is in {unit.name}, inferred from its {'size' if epochs else 'steps'}")
    return unit


def _note_stated(rate: float, options: ReadOptions, notes: list[str]) -> None:
    if not options.rate:
        notes.append(f"the rate is {rate:g} Hz, as the file states")


def _by_row(cells: Cells, rows: Rows, slots: np.ndarray, rate: float, notes: list[str]) -> Times:
    """Without a clock, an empty line stands for the pause between two repetitions."""
    parts = np.cumsum(cells.blank)[rows]
    parts = np.cumsum(np.diff(parts, prepend=parts[:1]) > 0)
    seconds = (np.cumsum(slots)[rows] - 1) / rate
    if not parts[-1] or np.median(np.bincount(parts)) < _SHORTEST_REPETITION:
        return Times(seconds, False)
    notes.append(f"blank lines separate {parts[-1] + 1} repetitions")
    pause = np.ceil(max(_REPETITION_GAP_SECONDS * rate, 3)) / rate
    return Times(seconds + parts * pause, False, repetitions=True)
