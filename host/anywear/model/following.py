"""Follows one wearing through a recording of any length, as a board does."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from anywear.chain.padding import joined
from anywear.model.model import Model
from anywear.recognisers.activity.classifier import WindowClassifier, WindowStream
from anywear.recognisers.results import Prediction
from anywear.recognisers.tables import with_sensors_of
from anywear.recordings.recording import Recording
from anywear.support.errors import AnywearError


class Totals(NamedTuple):
    steps: int
    repetitions: int


class Follower:
    """Takes a recording piece by piece, and gives the windows that `predict` would."""

    def __init__(self, model: Model) -> None:
        if not any(part.module == "activity" for part in model.parts):
            raise AnywearError(
                "Steps, repetitions and posture come with a model of activities, and this one has "
                "only gestures or signs. Leave out --model, or train with --beside."
            )
        self._model = model
        self._stream = WindowStream(WindowClassifier(model.tables))
        self._last: Recording | None = None  # the last sample
        self._followed_until = -np.inf

    def push(self, piece: Recording) -> list[Prediction]:
        """The smoothed windows that end in this piece."""
        if not len(piece):
            return []
        if self._last is None:
            self._model = self._model.for_sensor(piece.gyro is not None)
            self._stream = WindowStream(WindowClassifier(self._model.tables))
        piece = with_sensors_of(self._model.tables, replace(piece, labels=None, emg=None))
        if self._last is not None and self._last.time[0] < piece.time[0]:
            piece = joined(self._last, piece)
        else:  # the first piece, or a clock that has started again
            self._followed_until = -np.inf
        self._last = piece.rows(np.array([len(piece) - 1]))
        found = []
        for stretch in piece.stretches():
            if stretch.time[0] != self._followed_until:
                self._stream.restart()
            found += self._stream.push(stretch).predictions()
            self._followed_until = stretch.time[-1]
        return found

    def totals(self) -> Totals:
        """What the board would count in the end, were the wearer to keep still from now on."""
        return Totals(*self._stream.totals())


def count(model: Model, recording: Recording) -> Totals:
    """The steps and repetitions in a recording."""
    follower = Follower(model)
    follower.push(recording)
    return follower.totals()
