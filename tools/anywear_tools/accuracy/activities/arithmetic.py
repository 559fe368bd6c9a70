"""What the integer arithmetic costs, against the same models run in floating point."""

from collections.abc import Sequence

import numpy as np

from anywear.chain import field
from anywear.chain.frames import to_frames, window_starts
from anywear.model import Model
from anywear.model.training import train
from anywear.recognisers.activity.classifier import WindowClassifier
from anywear.recognisers.tables import packed_in
from anywear.recordings.recording import Recording
from anywear.support.parallel import in_parallel
from anywear_core.reference.chain import Chain

_FOLDS = 2
_SECONDS = 60  # of each recording, since plain Python is slow


def integers_against_floats(recordings: Sequence[Recording]) -> dict[str, float]:
    """Accuracy on held-out people under one field draw, without `unknown`, in both arithmetics."""
    people = sorted({each.person for each in recordings})
    jobs = []
    for fold in range(_FOLDS):
        held_out = people[fold::_FOLDS]
        model = train([each for each in recordings if each.person not in held_out], validate=False)
        jobs += [(model, each) for each in recordings if each.person in held_out]
    truth, integers, floats = np.hstack(list(in_parallel(_classes, jobs, "Scoring", -1)))
    return {
        "Integers": float(np.mean(integers == truth)),
        "Floats": float(np.mean(floats == truth)),
        "Same label": float(np.mean(integers == floats)),
    }


def _classes(model: Model, recording: Recording) -> np.ndarray:
    """Rows: the true class, and that of each arithmetic."""
    start = next(recording.rows(slice(0, round(_SECONDS * recording.rate))).stretches())
    worn = field.in_the_field(start, field.draw_for(recording, 0))
    classifier, frames = WindowClassifier(model.tables), to_frames(worn)
    starts = window_starts(len(frames), classifier.chain.length, classifier.hop)
    integers = (
        packed_in(model.tables, "activity")
        .scores(classifier.features(frames, starts))
        .argmax(axis=1)
    )
    assert worn.gyro is not None
    chain = Chain(model.tables, round(worn.rate, 3))
    found = (chain.push(tuple(row)) for row in np.hstack([worn.accel, worn.gyro]).tolist())
    floats = [np.argmax(probabilities) for probabilities in found if probabilities]
    truth = np.full(len(starts), model.labels.index(next(worn.spans())[0]))
    return np.array([truth, integers, floats], int)
