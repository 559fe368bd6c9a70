"""Runs an activity model's tables over many windows, with the board's own kernels."""

from dataclasses import replace
from typing import Any

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, WindowChain, to_frames, window_starts
from anywear.chain.jit import jit
from anywear.chain.padding import MIN_PADDED_SECONDS, padded
from anywear.classifiers.scaling import rescaled
from anywear.recognisers.activity.checks import WHOLE_SHARE
from anywear.recognisers.results import Answer, Prediction
from anywear.recognisers.tables import Tables, labels_in, packed_in
from anywear.recordings.recording import Recording
from anywear_core import decision
from anywear_core.activity import UNKNOWN
from anywear_core.tables import text
from anywear_core.units import ONE


class WindowClassifier:
    def __init__(self, tables: Tables) -> None:
        self.labels = [*labels_in(tables, "activity"), UNKNOWN]
        length, self.hop, _ = tables["activity.window"]
        transform = text(tables["activity.transform"])
        self.chain = WindowChain(transform, length, tables["activity.features"])
        self._tables = tables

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
        plain, steady, parts = [], [], [np.zeros((0, len(self.labels)), np.int32)]
        for stretch in stretches:
            frames = to_frames(stretch, text(self._tables["estimator"]))
            starts = window_starts(len(frames), self.chain.length, self.hop)
            spans = stretch.time[0] + np.add.outer(starts, [0, self.chain.length]) * FRAME_SECONDS
            parts.append(self.probabilities(self.features(frames, starts)))
            plain += self._predictions(spans, parts[-1])
            steady += self._predictions(spans, self.beliefs(parts[-1]))
        return Answer(plain, steady, labels=self.labels, probabilities=np.vstack(parts))

    def _predictions(self, spans: np.ndarray, beliefs: np.ndarray) -> list[Prediction]:
        percents = (beliefs.max(axis=1) * 100 + ONE // 2) // ONE
        rows = zip(spans.round(6).tolist(), beliefs.argmax(axis=1), percents.tolist(), strict=True)
        return [Prediction(a, b, self.labels[best], sure / 100) for (a, b), best, sure in rows]

    def features(self, frames: np.ndarray, starts: np.ndarray) -> np.ndarray:
        """(window, feature) Q7 standard scores."""
        return rescaled(self.chain.features(frames, starts), self._tables["activity.scaling"])

    def probabilities(self, scaled: np.ndarray) -> np.ndarray:
        """(window, label) in Q15. The last label is `unknown`."""
        scores = packed_in(self._tables, "activity").scores(scaled)
        compared, each, limit = self._tables["activity.novelty"]
        prototypes = self._tables["activity.prototypes"]
        strange = strangeness(scaled, scores.argmax(axis=1), prototypes, compared, each) > limit
        _softmax(scores, self._tables["activity.decision"][0])
        scores[strange] = 0
        return np.column_stack([scores, ONE * strange]).astype(np.int32)

    def beliefs(self, probabilities: np.ndarray) -> np.ndarray:
        """The smoothed probabilities of consecutive windows."""
        return smoothed(probabilities, self._tables["activity.decision"][1])


def smoothed(probabilities: np.ndarray, share: int) -> np.ndarray:
    beliefs = np.zeros_like(probabilities)
    _smooth(probabilities, share, beliefs)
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
def _smooth(rows: Any, share: int, out: Any) -> None:
    for index in range(len(rows)):
        for label in range(rows.shape[1]):
            out[index, label] = out[index - 1, label]
        decision.smooth(out[index], rows[index], rows.shape[1], share if index else WHOLE_SHARE)
