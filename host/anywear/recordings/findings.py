"""What the checks of recordings and folders find, as data and as warnings."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from anywear.support import feedback

# Nothing is learned from what is unusable. What is doubtful is left as it was.
Level = Literal["note", "repaired", "doubtful", "unusable"]

_MOST_OF_A_KIND = 6
_MOST_FILES_NAMED = 12


@dataclass(frozen=True)
class Finding:
    kind: str  # such as frozen, spike, scale, copy or passed_over
    level: Level
    message: str
    source: str = ""  # the file; "" for the folder as a whole
    spans: tuple[tuple[float, float], ...] = ()  # start and end, on the recording's clock

    def __str__(self) -> str:
        return f"{self.source}: {self.message}" if self.source else self.message


def by_file(findings: Iterable[Finding]) -> dict[str, list[Finding]]:
    found = defaultdict(list)
    for finding in findings:
        found[finding.source].append(finding)
    return dict(found)


def tell(findings: Iterable[Finding]) -> None:
    """Files that share a message share a line. Every file that is left out is named."""
    sources: dict[tuple[str, Level, str], dict[str, None]] = defaultdict(dict)
    for finding in findings:
        sources[finding.kind, finding.level, finding.message][finding.source] = None
    told, untold = Counter[str](), 0
    for (kind, level, message), files in sources.items():
        is_left_out = level == "unusable" or kind == "passed_over"
        told[kind] += 1
        if told[kind] > _MOST_OF_A_KIND and not is_left_out:
            untold += len(files)
            continue
        named = list(files)[: None if level == "unusable" else _MOST_FILES_NAMED]
        more = f" and {len(files) - len(named):,} more" if len(files) > len(named) else ""
        say = feedback.note if level == "note" else feedback.warn
        say(str(Finding(kind, level, message, ", ".join(named) + more)))
    if untold:
        feedback.warn(f"{untold:,} more like these; `anywear inspect --json` lists them all.")
