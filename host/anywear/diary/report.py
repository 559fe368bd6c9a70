"""A diary as one web page, which runs no script and fetches nothing."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path

from anywear.diary import timeline, wording
from anywear.diary.days import Day, totals
from anywear.diary.part import NOT_WORN, Bout
from anywear.diary.timeline import Axis
from anywear.diary.wording import duration
from anywear.support.text import counted

_STYLE = Path(__file__).with_name("report.css")
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_LISTED_BOUTS = 40


def report_page(days: Sequence[Day]) -> str:
    colours = timeline.colours_of(days)
    sections = [_overview(days, colours)] if len(days) > 1 else []
    sections += [_day(day, f"day-{at}", colours) for at, day in enumerate(days, 1)]
    body = "\n".join(sections) or "<section><p>Nothing has been noted yet.</p></section>"
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>anywear diary</title>
<style>
{_STYLE.read_text(encoding="utf-8")}</style>
</head>
<body>
<header><h1><span>anywear</span> diary</h1></header>
<main>
{body}
</main>
<footer>{"".join(f"<p>{note}</p>" for note in _notes(days))}</footer>
</body>
</html>
"""


def _notes(days: Sequence[Day]) -> Iterator[str]:
    yield (
        "A model gives these labels from one sensor, so some will be wrong. A bar is as high as "
        "its share of that moment, and nothing is drawn where nothing was recorded."
    )
    if any(NOT_WORN in day.seconds for day in days):
        yield "“Probably not worn” is an hour or more in which nothing moved at all."
    if any(not day.midnight for day in days):
        yield (
            "Where the time of day is not known, the time since the start is shown. "
            "<code>anywear diary --start</code> gives it one."
        )


def _overview(days: Sequence[Day], colours: Mapping[str, str]) -> str:
    rows = []
    for is_dated in dict.fromkeys(bool(day.midnight) for day in days):
        group = [(at, day) for at, day in enumerate(days, 1) if bool(day.midnight) == is_dated]
        shared = _shared_axis([day for _, day in group])
        for at, day in group:
            axis = Axis.whole(day) if is_dated else Axis(day, 0, shared.end, shared.tick)
            link = f'<a href="#day-{at}">{escape(_short_title(day))}</a>'
            rows.append(_row(link, timeline.ribbon(axis, colours), counted(day.steps, "step")))
        rows += [_row("", shared.labels(), "", "scale")]
    seconds = totals((label, time) for day in days for label, time in day.seconds.items())
    key = "".join(f"<li>{_named(label, colours)}</li>" for label in seconds)
    return (
        f'<section><h2>At a glance</h2><div class="glance">{"".join(rows)}</div>'
        f'<ul class="key">{key}</ul></section>'
    )


def _shared_axis(days: Sequence[Day]) -> Axis:
    if days[0].midnight:
        return Axis.whole(min(days, key=lambda day: abs(day.length - 86_400)))
    longest = Axis.around(max(days, key=lambda day: day.span.end))
    return Axis(Day("", None), 0, longest.end, longest.tick)


def _short_title(day: Day) -> str:
    return f"{day.midnight:%a} {day.midnight.day} {day.midnight:%b}" if day.midnight else day.title


def _day(day: Day, anchor: str, colours: Mapping[str, str]) -> str:
    tiles = "".join(
        f"<div><dt>{name}</dt><dd><b>{value}</b><small>{escape(note)}</small></dd></div>"
        for name, value, note in _figures(day)
    )
    return (
        f'<section id="{anchor}"><h2>{escape(day.title)}</h2>'
        f'<p class="when">{escape(wording.subtitle(day))}</p><dl>{tiles}</dl>'
        f"<div>{''.join(_lanes(day, colours))}</div>{_listing(day, colours)}</section>"
    )


def _figures(day: Day) -> Iterator[tuple[str, str, str]]:
    if day.bouts:
        off, sit = day.seconds.get(NOT_WORN), day.longest_sit
        unbroken = duration(off or 0).replace(" ", "\N{NO-BREAK SPACE}")
        yield "Worn", duration(day.worn_seconds), f"probably off for {unbroken}" if off else ""
        yield "Steps", f"{day.steps:,}", ""
        yield "Longest sit", duration(sit.seconds) if sit else "–", wording.sit_note(day)
    if sets := [count for bout in day.bouts for count in wording.sets_of(bout)]:
        yield "Repetitions", f"{sum(sets):,}", f"in {counted(len(sets), 'set')}"
    if day.events:
        yield "Events", f"{len(day.events):,}", ""


def _lanes(day: Day, colours: Mapping[str, str]) -> Iterator[str]:
    axis = Axis.around(day)
    if day.bouts:
        yield _row("", axis.labels(), "", "scale")
        yield _row("", timeline.ribbon(axis, colours), "", "whole")
        yield _row("steps", timeline.step_lane(axis), f"{day.steps:,}") * bool(day.steps)
        yield "<h3>Activity</h3>"
    for label, seconds in day.seconds.items():
        lane = timeline.time_lane(axis, [b for b in day.bouts if b.label == label], colours[label])
        yield _row(_named(label, colours), lane, duration(seconds))
    yield "<h3>Posture</h3>" * bool(day.postures)
    for posture, seconds in day.postures.items():
        lane = timeline.time_lane(axis, [b for b in day.bouts if b.posture == posture], "pose")
        yield _row(wording.posture_name(posture), lane, duration(seconds))
    sets = wording.sets_by_label(day)
    yield "<h3>Repetitions</h3>" * bool(sets)
    for label, counts in sets.items():
        times = [(b.start + b.end) // 2 for b in day.bouts if b.sets and b.label == label]
        lane = timeline.mark_lane(axis, times, colours[label])
        yield _row(_named(label, colours), lane, f"× {sum(counts):,}")
    yield "<h3>Events</h3>" * bool(day.events)
    for label, count in day.event_counts.items():
        times = [event.time for event in day.events if event.label == label]
        lane = timeline.mark_lane(axis, times, colours[label])
        yield _row(_named(label, colours), lane, f"× {count:,}")
    yield _row("", axis.labels(), "", "scale")


def _listing(day: Day, colours: Mapping[str, str]) -> str:
    if not day.bouts:
        return ""
    longest = sorted(day.bouts, key=lambda bout: bout.seconds)[-_LISTED_BOUTS:]
    rows = "".join(_bout_row(day, bout, colours) for bout in sorted(longest, key=lambda b: b.start))
    which = "Every bout" if len(longest) == len(day.bouts) else f"The {len(longest)} longest bouts"
    return (
        f"<details><summary>{which}</summary><table><thead><tr><th>From</th><th>For</th>"
        f"<th>Activity</th><th>Details</th></tr></thead><tbody>{rows}</tbody></table></details>"
    )


def _bout_row(day: Day, bout: Bout, colours: Mapping[str, str]) -> str:
    details = [wording.posture_name(bout.posture)] if bout.posture else []
    details += [counted(bout.steps, "step")] if bout.steps else []
    details += [wording.sets_text(sets)] if (sets := wording.sets_of(bout)) else []
    when = wording.clock(day, bout.start), duration(bout.seconds)
    cells = (*when, _named(bout.label, colours), "; ".join(details))
    return f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>"


def _named(label: str, colours: Mapping[str, str]) -> str:
    return f'<i class="dot {colours[label]}"></i><bdi>{escape(wording.label_name(label))}</bdi>'


def _row(name: str, drawing: str, figure: str, kind: str = "") -> str:
    return (
        f'<div class="row {kind}"><div class="name">{name}</div><div class="plot">{drawing}</div>'
        f'<div class="figure">{figure}</div></div>'
    )
