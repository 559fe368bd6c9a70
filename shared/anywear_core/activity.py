"""Recognises activities in sliding windows of frames."""

from anywear_core import decision, features
from anywear_core.engine import FRAME_MS, core_module
from anywear_core.frame import FRAME_INTS
from anywear_core.native import ptr32, viper
from anywear_core.tables import ints, text
from anywear_core.transforms import WORK_INTS
from anywear_core.units import ONE, WHOLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_core.tables import Tables

UNKNOWN = "unknown"


@viper
def _move(source: ptr32, start: int, end: int, target: ptr32, at: int) -> int:
    """Copy source[start:end] to `at`, and return where the copy ends."""
    while start < end:
        target[at] = source[start]
        start += 1
        at += 1
    return at


class Recogniser:
    def __init__(self, tables: "Tables", results: "list[Any]") -> None:
        self.labels = text(tables["activity.labels"]).split("\n")
        self._results = results
        length, hop, _ = self._geometry = tables["activity.window"]
        transform = core_module(text(tables["activity.transform"]))
        classifier = core_module(text(tables["activity.classifier"]))
        layout, scaling = tables["activity.layout"], tables["activity.scaling"]

        # The window follows the channels. Its oldest frames, which are spent, lie under the last.
        shared = min(length * getattr(transform, "DERIVED_CHANNELS", 0), hop * FRAME_INTS)
        window_at = length * transform.CHANNEL_COUNT - shared
        channels = ints(window_at + length * FRAME_INTS)
        self._window = memoryview(channels)[window_at:]
        self._full = len(self._window)  # looking up `len` is too slow for each frame
        self._work = ints(max(WORK_INTS, layout[0]))
        self.features = ints(len(scaling))
        self.probabilities = ints(len(self.labels) + 1)  # the last is for `unknown`
        self._belief = ints(len(self.labels) + 1)

        # By stage, since each attribute's name takes memory on a board.
        statistics = ints(features.STATISTICS_INTS * transform.CHANNEL_COUNT)
        self._measuring = transform, channels, statistics, tables["activity.features"], scaling
        self._scoring = classifier, layout, tables["activity.weights"]
        novelty, prototypes = tables["activity.novelty"], tables["activity.prototypes"]
        self._deciding = tables["activity.decision"], novelty, prototypes
        self.restart(0)

    def restart(self, start_ms: int) -> None:
        self.start_ms = start_ms
        self._filled = 0
        self._share = WHOLE

    def push(self, frame: "Any") -> None:
        window = self._window
        self._filled = filled = _move(frame, 0, FRAME_INTS, window, self._filled)
        if filled == self._full:
            length, hop, wanted = self._geometry
            self._measure(length, wanted)
            label, percent = self._decide()
            start_ms = self.start_ms
            self._results.append((start_ms, start_ms + length * FRAME_MS, label, percent, False))
            self._filled = _move(window, hop * FRAME_INTS, filled, window, 0)
            self.start_ms += hop * FRAME_MS

    def _measure(self, length: int, wanted: int) -> None:
        transform, channels, statistics, listing, scaling = self._measuring
        transform.apply(self._window, length, channels, wanted, self._work)
        count = len(scaling)
        features.compute(channels, length, wanted, statistics, listing, count, self.features)
        features.rescale(self.features, count, scaling)

    def _decide(self) -> "tuple[str, int]":
        classifier, layout, weights = self._scoring
        (sharpness, smoothing), (compared, each, limit), prototypes = self._deciding
        classes, probabilities = len(self.labels), self.probabilities
        classifier.score(self.features, layout, weights, self._work, probabilities)
        first = decision.best(probabilities, classes) * each
        decision.softmax(probabilities, classes, sharpness)
        probabilities[classes] = 0
        if decision.strangeness(self.features, compared, prototypes, first, each) > limit:
            for index in range(classes):
                probabilities[index] = 0
            probabilities[classes] = ONE
        winner = decision.smooth(self._belief, probabilities, classes + 1, self._share)
        self._share = smoothing
        percent = (self._belief[winner] * 100 + ONE // 2) >> 15
        return self.labels[winner] if winner < classes else UNKNOWN, percent
