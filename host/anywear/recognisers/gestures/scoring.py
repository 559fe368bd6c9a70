"""Compares events with the labelled repetitions."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from anywear.model.prediction import Prediction
from anywear.recognisers.gestures.lessons import Span


def holds(span: Span, event: Prediction) -> bool:
    """An event belongs to the repetition in which its middle falls."""
    return span.start <= (event.start + event.end) / 2 <= span.end


@dataclass
class Tally:
    """Counts by label. A repetition's first right event is a hit, and every other one is false."""

    repetitions: Counter[str] = field(default_factory=Counter)
    hits: Counter[str] = field(default_factory=Counter)
    spotted_once: Counter[str] = field(default_factory=Counter)  # a hit, and no other event
    false_events: Counter[str] = field(default_factory=Counter)
    confusions: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, spans: Sequence[Span], events: Sequence[Prediction]) -> None:
        self.false_events.update(event.label for event in events)
        for span in spans:
            given = [event.label for event in events if holds(span, event)]
            self.repetitions[span.label] += 1
            self.hits[span.label] += span.label in given
            self.false_events[span.label] -= span.label in given
            self.spotted_once[span.label] += given == [span.label]
            self.confusions.update((span.label, label) for label in given if label != span.label)

    def figures(self) -> dict[str, Any]:
        """Plain data that JSON can hold."""
        names = sorted(self.repetitions)
        return self._figures_of(sorted({*names, *self.false_events})) | {
            "per_gesture": {name: self._figures_of([name]) for name in names},
            "confusions": [[*pair, count] for pair, count in self.confusions.most_common()],
        }

    def _figures_of(self, names: Sequence[str]) -> dict[str, Any]:
        total, hits, once, false = (
            sum(counts[name] for name in names)
            for counts in (self.repetitions, self.hits, self.spotted_once, self.false_events)
        )
        return {
            "repetitions": total,
            "accuracy": round(once / max(total, 1), 4),
            "precision": round(hits / max(hits + false, 1), 4),
            "recall": round(hits / max(total, 1), 4),
            "f1": round(2 * hits / max(total + hits + false, 1), 4),
            "false_events": false,
        }
