"""How times, labels and figures are put, alike in the terminal and in the report."""

from anywear.diary.days import Day, totals
from anywear.diary.part import NOT_WORN, Bout

_NAMES = {NOT_WORN: "probably not worn"}
_NO_EXERCISES = ("still", "walking", "running", "stairs_up", "stairs_down")
_POSTURES = {"resting": "sitting or lying", "upright": "sitting or standing"}


def duration(seconds: int) -> str:
    if seconds < 600:
        minutes, rest = divmod(seconds, 60)
        return f"{minutes} min {rest:02d} s" if minutes else f"{rest} s"
    hours, minutes = divmod((seconds + 30) // 60, 60)
    return f"{hours} h {minutes:02d} min" if hours else f"{minutes} min"


def clock(day: Day, seconds: int) -> str:
    """The time of day, or else the time that has passed, marked by a plus."""
    if moment := day.moment(seconds):
        return "24:00" if seconds == day.length else f"{moment:%H:%M}"
    minutes, rest = divmod(day.elapsed + seconds, 60)
    return f"+{minutes // 60}:{minutes % 60:02d}:{rest:02d}"


def label_name(label: str) -> str:
    return _NAMES.get(label, label)


def posture_name(posture: str) -> str:
    return _POSTURES.get(posture, posture)


def subtitle(day: Day) -> str:
    span = day.span
    when = f"{clock(day, span.start)} to {clock(day, span.end)}"
    if not day.midnight:
        when = f"{duration(span.end)}, undated"
    place = next(iter(day.places), "")
    return when + (f", worn on the {place}" if place else "")


def sit_note(day: Day) -> str:
    """When the longest sit began, or why there is none."""
    if sit := day.longest_sit:
        may_lie = "resting" in day.postures
        return f"from {clock(day, sit.start)}" + (", sitting or lying" if may_lie else "")
    place = next(iter(day.places), "")
    if not place:
        return "cannot be told before a walk"
    return "none seen" if place in ("thigh", "shank") else f"cannot be told on the {place}"


def sets_of(bout: Bout) -> list[int]:
    """Pottering about has rhythms too, but nobody does a set of standing still or of walking."""
    return [] if bout.label in _NO_EXERCISES else list(bout.sets)


def sets_by_label(day: Day) -> dict[str, list[int]]:
    order = totals((bout.label, count) for bout in day.bouts for count in sets_of(bout))
    return {label: [n for b in day.bouts if b.label == label for n in b.sets] for label in order}


def sets_text(counts: list[int]) -> str:
    if len(counts) > 6:
        return f"× {sum(counts):,} in {len(counts)} sets"
    return "× " + ", ".join(map(str, counts))
