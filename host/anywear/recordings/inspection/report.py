"""Summaries as plain text."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from anywear.recordings.inspection.summary import Summary, minutes
from anywear.support.text import counted, printable

_LISTED_GAPS = 3
_PEOPLE_ACROSS = 10


def report(summaries: list[Summary], each: bool) -> str:
    parts = [_one(summary) for summary in summaries] if each else [_all(summaries)]
    parts.append(_minutes(summaries))
    return "\n\n".join("\n".join(map(printable, lines)) for lines in parts)


def _line(name: str, text: str) -> str:
    return f"  {name:<15}{text}"


def _one(summary: Summary) -> Iterator[str]:
    yield summary.source
    for name, value in (
        ("person", summary.person),
        ("position", summary.position),
        ("started", summary.started),
    ):
        if value:
            yield _line(name, value)
    yield _line("rate", f"{summary.rate:.4g} Hz")
    yield _line("duration", f"{_span(summary.duration)}, {counted(summary.samples, 'sample')}")
    for sensor in summary.sensors:
        sizes = f"typically {sensor.typical:.3g}, up to {sensor.largest:.3g} on an axis"
        yield _line(sensor.name, f"{sensor.unit}, {sizes}")
    if summary.emg_channels:
        yield _line(
            "EMG", f"{counted(summary.emg_channels, 'channel')} at {summary.emg_rate:.4g} Hz"
        )
    longest = sorted(summary.long_gaps, key=lambda gap: -gap[1])[:_LISTED_GAPS]
    where = ", ".join(f"{length:.2f} s at {start:.2f} s" for start, length in sorted(longest))
    yield _line("gaps", _gaps([summary]) + (f" (longest: {where})" if where else ""))
    yield _line("clipping", _clipping([summary]))
    yield from (_line("note", note) for note in summary.notes)


def _all(summaries: list[Summary]) -> Iterator[str]:
    yield f"{counted(len(summaries), 'recording')} (--each lists them)"
    for name, values in (
        ("people", [summary.person for summary in summaries]),
        ("positions", [summary.position for summary in summaries]),
    ):
        if any(values):
            yield _line(name, ", ".join(filter(None, dict.fromkeys(values))))
    rates = dict.fromkeys(f"{pick(s.rate for s in summaries):.4g}" for pick in (min, max))
    yield _line("rate", f"{' to '.join(rates)} Hz")
    yield _line("duration", _span(sum(summary.duration for summary in summaries)))
    sensors = Counter((s.name, s.unit) for summary in summaries for s in summary.sensors)
    for (name, unit), count in sensors.items():
        yield _line(name, f"{unit}, in {counted(count, 'recording')}")
    if with_emg := sum(bool(summary.emg_channels) for summary in summaries):
        yield _line("EMG", f"in {counted(with_emg, 'recording')}")
    yield _line("gaps", _gaps(summaries))
    yield _line("clipping", _clipping(summaries))
    sources = defaultdict(list)
    for summary in summaries:
        for note in summary.notes:
            sources[note].append(summary.source)
    for note, (first, *others) in sources.items():
        yield _line("note", f"{first}{f' and {len(others)} more' if others else ''}: {note}")


def _span(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.1f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


def _gaps(summaries: list[Summary]) -> str:
    bridged = sum(summary.bridged_gaps for summary in summaries)
    long = sum(len(summary.long_gaps) for summary in summaries)
    return f"{bridged:,} short (bridged), {long:,} long (split)" if bridged or long else "none"


def _clipping(summaries: list[Summary]) -> str:
    clipped = Counter[str]()
    for sensor in (sensor for summary in summaries for sensor in summary.sensors):
        clipped[sensor.name] += sensor.clipped
    found = [f"{name} clipped in {counted(n, 'sample')}" for name, n in clipped.items() if n]
    return f"{', '.join(found)}: record with a wider range" if found else "none"


def _minutes(summaries: list[Summary]) -> Iterator[str]:
    table = minutes(summaries)
    people = list(dict.fromkeys(summary.person for summary in summaries))
    yield "Minutes per label" + (" and person" if any(people) else "")
    labels = sorted(table, key=lambda label: (not label, label))
    columns = [[p or "-", *(_cell(table[label].get(p)) for label in labels)] for p in people]
    total = ["total", *(_cell(sum(table[label].values())) for label in labels)]
    columns = [*columns, total] if len(people) > 1 else columns if any(people) else [total]
    names = ["", *(label or "(unlabelled)" for label in labels)]
    for first in range(0, len(columns), _PEOPLE_ACROSS):
        for row, name in enumerate(names):
            shown = columns[first : first + _PEOPLE_ACROSS]
            cells = (column[row].rjust(max(map(len, column))) for column in shown)
            yield "  ".join(["", name.ljust(max(map(len, names))), *cells])


def _cell(value: float | None) -> str:
    return "-" if value is None else f"{value:.2f}"
