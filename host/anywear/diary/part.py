"""What a diary holds. Times are whole seconds."""

from dataclasses import dataclass, field, replace
from datetime import datetime

NOT_WORN = "not_worn"


@dataclass(frozen=True)
class Bout:
    start: int
    end: int
    label: str
    posture: str = ""
    worn_at: str = ""
    steps: int = 0
    sets: tuple[int, ...] = ()  # the repetitions in each

    @property
    def seconds(self) -> int:
        return self.end - self.start

    def between(self, start: int, end: int) -> "Bout":
        """A piece of it. Steps are shared out by time, and the sets stay with its beginning."""
        start, end = max(start, self.start), min(end, self.end)
        before, until = (self.steps * (at - self.start) // self.seconds for at in (start, end))
        sets = self.sets if start == self.start else ()
        return replace(self, start=start, end=end, steps=until - before, sets=sets)


@dataclass(frozen=True)
class Event:
    """A gesture or a sign."""

    time: int
    label: str


@dataclass(frozen=True)
class Part:
    """One recording, or all that a board noted from one start to the next, on its own clock."""

    number: int
    name: str
    bouts: list[Bout] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    start: datetime | None = None  # aware: when its clock read 0

    @property
    def seconds(self) -> int:
        return max([0, *(b.end for b in self.bouts[-1:]), *(e.time for e in self.events)])


def joined(bouts: list[Bout]) -> list[Bout]:
    """With neighbours that say the same made one."""
    whole: list[Bout] = []
    for bout in bouts:
        last = whole[-1] if whole else None
        if last and (last.end, last.label, last.posture) == (bout.start, bout.label, bout.posture):
            steps, sets = last.steps + bout.steps, last.sets + bout.sets
            place = bout.worn_at or last.worn_at
            whole[-1] = Bout(last.start, bout.end, last.label, last.posture, place, steps, sets)
        else:
            whole.append(bout)
    return whole
