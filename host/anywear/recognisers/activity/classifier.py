"""Runs an activity model's tables over many windows, with the board's own kernels."""

from dataclasses import replace
from typing import Any

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, WindowChain, to_frames, window_starts
from anywear.chain.jit import jit
from anywear.chain.padding import MIN_PADDED_SECONDS, padded
from anywear.model import Model
from anywear.model.prediction import Prediction
from anywear.recognisers.activity import tables as read
from anywear.recognisers.activity.checks import WHOLE_SHARE
from anywear.recognisers.recogniser import Tables
from anywear.recordings.recording import Recording
from anywear_core import decision, features
from anywear_core.activity import UNKNOWN
from anywear_core.tables import text
from anywear_core.units import ONE


class WindowClassifier:
    def __init__(self, tables: Tables) -> None:
        self.labels = [*read.labels(tables), UNKNOWN]
        length, self.hop, _ = tables["activity.window"]
        transform = text(tables["activity.transform"])
        self.chain = WindowChain(transform, length, tables["activity.features"])
        self._tables = tables

    def features(self, frames: np.ndarray, starts: np.ndarray) -> np.ndarray:
        """(window, feature) Q7 standard scores."""
        return rescaled(self.chain.features(frames, starts), self._tables["activity.scaling"])

    def probabilities(self, scaled: np.ndarray) -> np.ndarray:
        """(window, label) in Q15. The last label is `unknown`."""
        scores = read.packed(self._tables).scores(scaled)
        compared, each, limit = self._tables["activity.novelty"]
        prototypes = self._tables["activity.prototypes"]
        strange = strangeness(scaled, scores.argmax(axis=1), prototypes, compared, each) > limit
        _softmax(scores, self._tables["activity.decision"][0])
        scores[strange] = 0
        return np.column_stack([scores, ONE * strange]).astype(np.int32)

    def beliefs(self, probabilities: np.ndarray) -> np.ndarray:
        """The smoothed probabilities of consecutive windows."""
        return smoothed(probabilities, self._tables["activity.decision"][1])


def predict_stretch(model: Model, stretch: Recording, smooth: bool) -> list[Prediction]:
    classifier = WindowClassifier(model.tables)
    frames = to_frames(stretch, model.estimator)
    length = classifier.chain.length
    starts = window_starts(len(frames), length, classifier.hop)
    probabilities = classifier.probabilities(classifier.features(frames, starts))
    beliefs = classifier.beliefs(probabilities) if smooth else probabilities
    percents = (beliefs.max(axis=1) * 100 + ONE // 2) >> 15
    spans = (stretch.time[0] + np.add.outer(starts, [0, length]) * FRAME_SECONDS).round(6)
    return [
        Prediction(start, end, classifier.labels[best], percent / 100)
        for (start, end), best, percent in zip(
            spans.tolist(), beliefs.argmax(axis=1), percents.tolist(), strict=True
        )
    ]


def predict_short(model: Model, recording: Recording) -> list[Prediction]:
    """One result for an unbroken recording that is shorter than the window, if not too short."""
    stretches, length = list(recording.stretches()), model.tables["activity.window"][0]
    if len(stretches) != 1 or not MIN_PADDED_SECONDS <= recording.duration < length * FRAME_SECONDS:
        return []
    start = float(recording.time[0])
    found = predict_stretch(model, padded(stretches[0], length), smooth=False)
    return [replace(first, start=start, end=start + recording.duration) for first in found[:1]]


def smoothed(probabilities: np.ndarray, share: int) -> np.ndarray:
    beliefs = np.zeros_like(probabilities)
    _smooth(probabilities, share, beliefs)
    return beliefs


def rescaled(values: np.ndarray, scaling: Any) -> np.ndarray:
    values = np.array(values, np.int32, order="C")
    _rescale(values, np.asarray(scaling, np.int32))
    return values


def strangeness(
    scaled: np.ndarray, classes: np.ndarray, prototypes: bytes, compared: int, each: int
) -> np.ndarray:
    """Each window's Q8 distance from the prototypes of the class given for it."""
    out = np.zeros(len(scaled), np.int32)
    _strangeness(scaled, classes, np.frombuffer(prototypes, np.uint8), compared, each, out)
    return out


@jit
def _rescale(rows: Any, scaling: Any) -> None:
    for index in range(len(rows)):
        features.rescale(rows[index], len(scaling), scaling)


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
