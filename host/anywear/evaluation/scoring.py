"""Runs an exported model, with the board's arithmetic, over test recordings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from anywear.chain import field
from anywear.chain.windows import filled, labelled_stretches, windows_of
from anywear.model import Model
from anywear.model.prediction import with_sensors_of
from anywear.recognisers.activity.classifier import WindowClassifier
from anywear.recordings.recording import Recording
from anywear_core.units import ONE


@dataclass(frozen=True)
class Condition:
    """As recorded, or one seed of the field protocol, perhaps with a fixed displacement."""

    seed: int | None = None
    slide_metres: float | None = None


@dataclass(frozen=True)
class Run:
    """The labelled windows of one unbroken stretch."""

    condition: Condition
    person: str
    position: str
    truth: np.ndarray  # of str
    labels: np.ndarray  # the model's, `unknown` last
    probabilities: np.ndarray  # (window, label) in Q15
    beliefs: np.ndarray  # the same, smoothed

    @property
    def predicted(self) -> np.ndarray:
        return self.labels[self.probabilities.argmax(axis=1)]

    @property
    def smoothed(self) -> np.ndarray:
        return self.labels[self.beliefs.argmax(axis=1)]

    @property
    def confidence(self) -> np.ndarray:
        return self.probabilities.max(axis=1) / ONE


def score(
    model: Model, recordings: Iterable[Recording], conditions: Sequence[Condition]
) -> list[Run]:
    classifier = WindowClassifier(model.tables)
    return [
        run
        for recording in recordings
        for run in _runs(model, classifier, with_sensors_of(model, recording), conditions)
    ]


def _runs(
    model: Model,
    classifier: WindowClassifier,
    recording: Recording,
    conditions: Sequence[Condition],
) -> Iterator[Run]:
    length, labels = classifier.chain.length, np.array(classifier.labels, object)
    stretches = [filled(stretch, length) for stretch in labelled_stretches(recording, length)]
    for condition in conditions:
        for stretch in filter(None, stretches):
            if condition.seed is not None:
                # A fresh generator gives every stretch of a recording the same draw.
                draw = field.draw_for(recording, condition.seed)
                stretch = field.in_the_field(stretch, draw, condition.slide_metres)
            windows = windows_of(stretch, model.estimator, length, classifier.hop)
            kept = windows.labels != ""
            if kept.any():
                found = classifier.probabilities(
                    classifier.features(windows.frames, windows.starts)
                )
                beliefs = classifier.beliefs(found)
                where = recording.person, recording.position
                yield Run(
                    condition, *where, windows.labels[kept], labels, found[kept], beliefs[kept]
                )
