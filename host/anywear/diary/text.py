"""A diary for the terminal."""

from collections.abc import Iterator, Sequence

from anywear.diary import wording
from anywear.diary.days import Day
from anywear.diary.wording import duration
from anywear.support.text import columns

_BAR_CELLS = 24


def as_text(days: Sequence[Day]) -> str:
    return "\n\n".join("\n".join(_lines(day)) for day in days)


def _lines(day: Day) -> Iterator[str]:
    yield f"{day.title}: {wording.subtitle(day)}"
    whole = sum(day.seconds.values())
    groups = {
        "Activity": [(wording.label_name(name), time) for name, time in day.seconds.items()],
        "Posture": [(wording.posture_name(name), time) for name, time in day.postures.items()],
    }
    shares = [
        ("" if row else heading, name, seconds)
        for heading, group in groups.items()
        for row, (name, seconds) in enumerate(group)
    ]
    if shares:
        table = columns([(f"{heading:11}", name, duration(s)) for heading, name, s in shares], 2)
        for line, (*_, seconds) in zip(table.split("\n"), shares, strict=True):
            yield f"  {line}  {'█' * round(_BAR_CELLS * seconds / whole) or '▏'}"
    for heading, figures in _figures(day).items():
        for row, figure in enumerate(figures):
            yield f"  {'' if row else heading:11}  {figure}"


def _figures(day: Day) -> dict[str, list[str]]:
    events = {"Events": [f"{label} × {count:,}" for label, count in day.event_counts.items()]}
    if not day.bouts:
        return events
    sit, sets = day.longest_sit, wording.sets_by_label(day)
    return {
        "Steps": [f"{day.steps:,}"],
        "Longest sit": [(f"{duration(sit.seconds)}, " if sit else "") + wording.sit_note(day)],
        "Repetitions": [f"{label} {wording.sets_text(counts)}" for label, counts in sets.items()],
    } | events
