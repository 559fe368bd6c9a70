"""Recognises activities in sliding windows of frames."""

from anywear_core import decision, features
from anywear_core.engine import FRAME_MS, core_module
from anywear_core.frame import FRAME_INTS
from anywear_core.rest import is_at_rest
from anywear_core.spread import move
from anywear_core.tables import ints, text
from anywear_core.transforms import WORK_INTS
from anywear_core.units import ONE
from anywear_core.wearing import PLACES, POSTURES, SPAN_FRAMES
from anywear_core.wearing.fields import (
    HINT,
    IN_SET,
    IS_REFERENCE,
    MOTIONLESS,
    POSTURE,
    REPETITIONS,
    STEPS,
    WORN_AT,
)

try:
    from anywear_core.wearing import follower
except ImportError:  # a board with no room for it gives labels alone
    follower = None  # type: ignore[assignment]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from anywear_core.tables import Tables

UNKNOWN = "unknown"


class Recogniser:
    def __init__(self, tables: "Tables", results: "list[Any]") -> None:
        self.labels = text(tables["activity.labels"]).split("\n")
        self._results = results
        length, hop, _ = self._geometry = tables["activity.window"]
        transform = core_module(text(tables["activity.transform"]))
        classifier = core_module(text(tables["activity.classifier"]))
        layout, scaling = tables["activity.layout"], tables["activity.scaling"]

        # The frames follow the channels. The oldest frames, which are spent, lie under the last.
        shared = min(length * getattr(transform, "DERIVED_CHANNELS", 0), hop * FRAME_INTS)
        self._axes = axes = tables["chain"][2]
        listing, worn = tables["activity.features"], tables.get("activity.bearing")
        scratch = max(follower.scratch_ints(axes) if follower else 0, 6 * length if worn else 0)
        kept_at = max(length * transform.CHANNEL_COUNT - shared, scratch)
        self._full = max(length, SPAN_FRAMES) * FRAME_INTS
        channels = ints(kept_at + self._full)
        self._kept = memoryview(channels)[kept_at:]
        self._window = self._kept[self._full - length * FRAME_INTS :]
        self.wearing: Any = None
        if follower:
            self.wearing = follower.new_wearing(axes, channels)
            self._hints = follower.hints_of([""] * len(self.labels) if worn else self.labels)
        self._rest: Any = tables.get("activity.rest")
        self._work = ints(max(WORK_INTS, layout[0]))
        self.features = ints(len(scaling))
        self.probabilities = ints(len(self.labels) + 1)  # the last is for `unknown`
        self._belief = ints(len(self.labels) + 1)
        self._bearing = None
        if worn:
            bearing = core_module("wearing.bearing")
            out = memoryview(self.features)[len(listing) >> 2 :]
            self._bearing = bearing, ints(bearing.USUAL + (len(worn) >> 2)), worn, out

        # By stage, since each attribute's name takes memory on a board.
        statistics = ints(features.STATISTICS_INTS * transform.CHANNEL_COUNT)
        self._measuring = transform, channels, statistics, listing, scaling
        self._scoring = classifier, layout, tables["activity.weights"]
        novelty, prototypes = tables["activity.novelty"], tables["activity.prototypes"]
        self._deciding = tables["activity.decision"], novelty, prototypes
        self.restart(0)

    def restart(self, start_ms: int) -> None:
        length = self._geometry[0]
        self.start_ms = start_ms
        self._filled = self._full - length * FRAME_INTS
        self._known = 0
        if follower:
            follower.restart(self.wearing[0])
        if self._bearing:
            self._bearing[0].restart(self._bearing[1])

    def push(self, frames: "Any", count: int = 1) -> None:
        at, end = 0, count * FRAME_INTS
        while at < end:
            stop = at + self._full - self._filled
            self._filled = move(frames, at, stop if stop < end else end, self._kept, self._filled)
            at = stop
            if self._filled == self._full:
                self._report()

    def _report(self) -> None:
        length, hop, wanted = self._geometry
        is_first = not self._known
        fresh = length if is_first else hop
        self._known = min(self._known + fresh, SPAN_FRAMES)
        if follower:
            follower.follow(self.wearing, self._kept, self._full, fresh, self._known, self._axes)
        is_resting = self._rest and is_at_rest(self._window, 0, length, self._axes, self._work)
        if self._bearing:
            bearing, own, listing, out = self._bearing
            state, scratch = self.wearing[0], self.wearing[3]
            bearing.learn(own, state, self._kept, self._full, self._work)
            if state[IS_REFERENCE] or not is_resting:
                bearing.measure(own, state, self._window, 0, length, listing, scratch, out)
        if is_resting:
            self._be_sure(self._rest[0])
        else:
            self._measure(length, wanted)
            self._classify()
        label, percent = self._decide(is_first)
        result: Any = self.start_ms, self.start_ms + length * FRAME_MS, label, percent, False
        if follower:
            state = self.wearing[0]
            result += (
                PLACES[state[WORN_AT]], POSTURES[state[POSTURE]],
                state[STEPS], state[REPETITIONS], state[IN_SET], state[MOTIONLESS] == 1,
            )  # fmt: skip
        self._results.append(result)
        self._filled = move(self._kept, hop * FRAME_INTS, self._full, self._kept, 0)
        self.start_ms += hop * FRAME_MS

    def _measure(self, length: int, wanted: int) -> None:
        transform, channels, statistics, listing, scaling = self._measuring
        transform.apply(self._window, length, channels, wanted, self._work)
        count = len(listing) >> 2
        features.compute(channels, length, wanted, statistics, listing, count, self.features)
        features.rescale(self.features, len(scaling), scaling)

    def _classify(self) -> None:
        classifier, layout, weights = self._scoring
        rules, (compared, each, limit), prototypes = self._deciding
        classes, probabilities = len(self.labels), self.probabilities
        classifier.score(self.features, layout, weights, self._work, probabilities)
        best = decision.best(probabilities, classes)
        decision.softmax(probabilities, classes, rules[0])
        probabilities[classes] = 0
        if decision.strangeness(self.features, compared, prototypes, best * each, each) > limit:
            self._be_sure(classes)
        elif follower:
            self.wearing[0][HINT] = self._hints[decision.best(probabilities, classes)]

    def _be_sure(self, label: int) -> None:
        for index in range(len(self.probabilities)):
            self.probabilities[index] = ONE if index == label else 0
        if follower:
            self.wearing[0][HINT] = self._hints[label]

    def _decide(self, is_first: bool) -> "tuple[str, int]":
        classes, rules = len(self.labels), self._deciding[0]
        winner = decision.believe(self._belief, self.probabilities, classes + 1, rules, is_first)
        percent = (self._belief[winner] * 100 + ONE // 2) >> 15
        return self.labels[winner] if winner < classes else UNKNOWN, percent
