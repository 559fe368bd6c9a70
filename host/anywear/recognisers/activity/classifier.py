"""Runs an activity model's tables over many windows, with the board's own kernels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, FrameMaker, WindowChain
from anywear.chain.jit import jit
from anywear.chain.padding import MIN_PADDED_SECONDS, padded
from anywear.chain.wearing import Wearing, at_rest, in_words
from anywear.classifiers.scaling import rescaled
from anywear.recognisers.results import Answer, Prediction
from anywear.recognisers.tables import Tables, labels_in, packed_in
from anywear.recordings.recording import Recording
from anywear_core import decision
from anywear_core.activity import UNKNOWN
from anywear_core.frame import FRAME_INTS
from anywear_core.tables import text
from anywear_core.units import ONE
from anywear_core.wearing import SPAN_FRAMES, follower


class WindowClassifier:
    def __init__(self, tables: Tables) -> None:
        self.labels = [*labels_in(tables, "activity"), UNKNOWN]
        length, self.hop, _ = tables["activity.window"]
        transform = text(tables["activity.transform"])
        self.chain = WindowChain(transform, length, tables["activity.features"])
        self.tables = tables
        self.hints = np.asarray(follower.hints_of(self.labels[:-1]))

    def answer(self, recording: Recording) -> Answer:
        """No window spans a long gap. A recording shorter than one is padded, as in training."""
        stretches, length = list(recording.stretches()), self.chain.length
        answer = self._answer(stretches)
        is_short = MIN_PADDED_SECONDS <= recording.duration < length * FRAME_SECONDS
        if answer.plain or len(stretches) != 1 or not is_short:
            return answer
        start, found = float(recording.time[0]), self._answer([padded(stretches[0], length)]).plain
        whole = [replace(first, start=start, end=start + recording.duration) for first in found[:1]]
        return Answer(whole, whole, is_padded=True)

    def _answer(self, stretches: list[Recording]) -> Answer:
        stream = WindowStream(self)
        plain, steady, parts = [], [], [np.zeros((0, len(self.labels)), np.int32)]
        for stretch in stretches:
            stream.restart()
            batch = stream.push(stretch)
            parts.append(batch.probabilities)
            plain += batch.predictions(smoothed=False)
            steady += batch.predictions()
        return Answer(plain, steady, labels=self.labels, probabilities=np.vstack(parts))

    def classify(
        self, frames: np.ndarray, starts: np.ndarray, worn: np.ndarray | None = None
    ) -> np.ndarray:
        """The `probabilities` of these windows. Those at rest may need no features."""
        found = np.zeros((len(starts), len(self.labels)), np.int32)
        moves = np.ones(len(starts), bool)
        if rest := self.tables.get("activity.rest"):
            moves = ~at_rest(frames, starts, self.chain.length, self.tables["chain"][2])
            found[~moves, rest[0]] = ONE
        scaled = self.features(frames, starts[moves], None if worn is None else worn[moves])
        found[moves] = self.probabilities(scaled)
        return found

    def features(
        self, frames: np.ndarray, starts: np.ndarray, worn: np.ndarray | None = None
    ) -> np.ndarray:
        """(window, feature) Q7 standard scores. Without `worn`, as before any walk."""
        own, scaling = self.chain.features(frames, starts), self.tables["activity.scaling"]
        worn = np.zeros((len(own), len(scaling) - own.shape[1]), np.int32) if worn is None else worn
        return rescaled(np.hstack([own, worn]), scaling)

    def probabilities(self, scaled: np.ndarray) -> np.ndarray:
        """(window, label) in Q15. The last label is `unknown`."""
        scores = packed_in(self.tables, "activity").scores(scaled)
        compared, each, limit = self.tables["activity.novelty"]
        prototypes = self.tables["activity.prototypes"]
        strange = strangeness(scaled, scores.argmax(axis=1), prototypes, compared, each) > limit
        _softmax(scores, self.tables["activity.decision"][0])
        scores[strange] = 0
        return np.column_stack([scores, ONE * strange]).astype(np.int32)


@dataclass(frozen=True)
class Batch:
    """Consecutive windows, a row each."""

    labels: list[str]
    spans: np.ndarray
    probabilities: np.ndarray
    beliefs: np.ndarray
    wearing: np.ndarray

    def predictions(self, smoothed: bool = True) -> list[Prediction]:
        beliefs = self.beliefs if smoothed else self.probabilities
        percents = (beliefs.max(axis=1) * 100 + ONE // 2) // ONE
        columns = self.spans.round(6), beliefs.argmax(axis=1), percents, self.wearing
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [
            Prediction(start, end, self.labels[best], sure / 100, False, (), *in_words(wearing))
            for (start, end), best, sure, wearing in rows
        ]


class WindowStream:
    """What a board remembers from one piece of a recording to the next."""

    def __init__(self, classifier: WindowClassifier) -> None:
        self._classifier, tables = classifier, classifier.tables
        self._wearing = Wearing(
            tables["chain"][2], tables.get("activity.bearing"), classifier.chain.length
        )
        self.restart()

    def restart(self) -> None:
        """The next piece follows a long gap."""
        self._maker = FrameMaker(text(self._classifier.tables["estimator"]))
        self._wearing.restart()
        self._frames = np.zeros((0, FRAME_INTS), np.int32)
        self._origin: float | None = None
        self._dropped = self._next_start = self._followed = 0  # frames of the stretch
        self._belief: np.ndarray | None = None

    def push(self, piece: Recording) -> Batch:
        """Pieces are as `FrameMaker` takes them."""
        classifier, length = self._classifier, self._classifier.chain.length
        origin = self._origin = float(piece.time[0]) if self._origin is None else self._origin
        frames, dropped = np.concatenate([self._frames, self._maker.push(piece)]), self._dropped
        starts = np.arange(self._next_start, dropped + len(frames) - length + 1, classifier.hop)
        probabilities, wearing = self._classify(frames, starts - dropped)
        beliefs = smoothed(probabilities, classifier.tables["activity.decision"], self._belief)
        if len(starts):
            self._next_start, self._followed = starts[-1] + classifier.hop, starts[-1] + length
            self._belief = beliefs[-1]
        self._dropped = max(dropped, min(self._next_start, self._followed - SPAN_FRAMES))
        self._frames = frames[self._dropped - dropped :].copy()
        spans = origin + np.add.outer(starts, [0, length]) * FRAME_SECONDS
        return Batch(classifier.labels, spans, probabilities, beliefs, wearing)

    def _classify(self, frames: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Either the labels rest on the wearing, or the wearing takes hints from the labels."""
        classifier = self._classifier
        windows = frames, starts + classifier.chain.length, self._followed - self._dropped
        if "activity.bearing" in classifier.tables:
            summaries, worn = self._wearing.follow(*windows)
            return classifier.classify(frames, starts, worn), summaries
        probabilities = classifier.classify(frames, starts)
        hints = classifier.hints[probabilities.argmax(axis=1)]
        return probabilities, self._wearing.follow(*windows, hints).summaries

    def totals(self) -> tuple[int, int]:
        """Steps and repetitions, were the wearer to keep still from now on."""
        return self._wearing.totals(self._frames, self._followed - self._dropped)


def smoothed(
    probabilities: np.ndarray, rules: Sequence[int], before: np.ndarray | None = None
) -> np.ndarray:
    """The beliefs of consecutive windows, which may go on from an earlier one's."""
    beliefs = probabilities.copy()
    belief = np.zeros(beliefs.shape[1], np.int32) if before is None else before.copy()
    _believe(belief, np.asarray(rules, np.int32), before is None, beliefs)
    return beliefs


def strangeness(
    scaled: np.ndarray, classes: np.ndarray, prototypes: bytes, compared: int, each: int
) -> np.ndarray:
    """Each window's Q8 distance from the prototypes of the class given for it."""
    out = np.zeros(len(scaled), np.int32)
    _strangeness(scaled, classes, np.frombuffer(prototypes, np.uint8), compared, each, out)
    return out


@jit
def _softmax(rows: Any, sharpness: int) -> None:
    for index in range(len(rows)):
        decision.softmax(rows[index], rows.shape[1], sharpness)


@jit
def _strangeness(rows: Any, classes: Any, table: Any, compared: int, each: int, out: Any) -> None:
    for index in range(len(rows)):
        out[index] = decision.strangeness(rows[index], compared, table, classes[index] * each, each)


@jit
def _believe(belief: Any, rules: Any, is_first: bool, rows: Any) -> None:
    for index in range(len(rows)):
        decision.believe(belief, rows[index], len(belief), rules, is_first and index == 0)
        for label in range(len(belief)):
            rows[index, label] = belief[label]
