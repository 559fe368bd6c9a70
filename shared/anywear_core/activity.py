"""Recognises activities in sliding windows of frames."""

from anywear_core import decision, features
from anywear_core.engine import FRAME_MS, core_module
from anywear_core.native import const, ptr32, viper
from anywear_core.tables import ints, text
from anywear_core.transforms import WORK_INTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_core.tables import Tables

UNKNOWN = "unknown"

_FRAME_INTS = const(13)
_CERTAIN = const(1 << 15)
_WHOLE_SHARE = const(256)


@viper
def move(source: ptr32, start: int, end: int, target: ptr32, at: int) -> int:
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
        self._length, self._hop, self._wanted = tables["activity.window"]
        self._sharpness, self._smoothing = tables["activity.decision"]
        self._novelty = tables["activity.novelty"]
        self._prototypes = tables["activity.prototypes"]
        self._listing = tables["activity.features"]
        self._scaling = tables["activity.scaling"]
        self._layout = tables["activity.layout"]
        self._weights = tables["activity.weights"]
        transform = core_module(text(tables["activity.transform"]))
        self._transform = transform.apply
        self._score = core_module(text(tables["activity.classifier"])).score

        # The window follows the channels. Its oldest frames, which are spent, lie under the last.
        shared = min(
            self._length * getattr(transform, "DERIVED_CHANNELS", 0), self._hop * _FRAME_INTS
        )
        window_at = self._length * transform.CHANNEL_COUNT - shared
        self._channels = ints(window_at + self._length * _FRAME_INTS)
        self._window = memoryview(self._channels)[window_at:]
        self._full = len(self._window)
        self._statistics = ints(features.STATISTICS_INTS * transform.CHANNEL_COUNT)
        self._work = ints(max(WORK_INTS, self._layout[0]))
        self.features = ints(len(self._scaling))
        self.probabilities = ints(len(self.labels) + 1)  # the last is for `unknown`
        self._belief = ints(len(self.labels) + 1)
        self.restart(0)

    def restart(self, start_ms: int) -> None:
        self._start_ms = start_ms
        self._filled = 0
        self._share = _WHOLE_SHARE

    def push(self, frame: "Any") -> None:
        self._filled = filled = move(frame, 0, _FRAME_INTS, self._window, self._filled)
        if filled == self._full:
            self.measure()
            self.classify()
            self.report()
            self._filled = move(self._window, self._hop * _FRAME_INTS, filled, self._window, 0)
            self._start_ms += self._hop * FRAME_MS

    def measure(self) -> None:
        length, wanted, count = self._length, self._wanted, len(self.features)
        self._transform(self._window, length, self._channels, wanted, self._work)
        features.compute(
            self._channels, length, wanted, self._statistics, self._listing, count, self.features
        )
        features.rescale(self.features, count, self._scaling)

    def classify(self) -> None:
        classes = len(self.labels)
        probabilities = self.probabilities
        self._score(self.features, self._layout, self._weights, self._work, probabilities)
        winner = decision.best(probabilities, classes)
        decision.softmax(probabilities, classes, self._sharpness)
        probabilities[classes] = 0
        count, each, limit = self._novelty
        if (
            decision.strangeness(self.features, count, self._prototypes, winner * each, each)
            > limit
        ):
            for index in range(classes):
                probabilities[index] = 0
            probabilities[classes] = _CERTAIN

    def report(self) -> None:
        classes = len(self.labels)
        winner = decision.smooth(self._belief, self.probabilities, classes + 1, self._share)
        self._share = self._smoothing
        label = self.labels[winner] if winner < classes else UNKNOWN
        percent = (self._belief[winner] * 100 + _CERTAIN // 2) >> 15
        end_ms = self._start_ms + self._length * FRAME_MS
        self._results.append((self._start_ms, end_ms, label, percent, False))
