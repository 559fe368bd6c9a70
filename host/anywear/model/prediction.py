"""The results that boards would give for recordings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from anywear.model.model import Model
from anywear.recognisers.results import Answer, Prediction
from anywear.recordings.recording import Recording


def predict(model: Model, recording: Recording, smoothed: bool = True) -> list[Prediction]:
    """Each window's label and each event, in the order of their ends. None spans a long gap.

    A recording shorter than an activity model's window is padded at rest, as in training.
    """
    model = model.for_sensor(recording.gyro is not None)
    answers = [part.predict(model.tables, [recording]) for part in model.board_parts]
    return _merged(answers, smoothed)


def predict_takes(
    model: Model, recordings: Sequence[Recording], smoothed: bool = True
) -> Iterator[tuple[Sequence[Recording], list[Prediction]]]:
    """As `predict` for each, but a model of several units reads those of a take at once."""
    joint = next((part for part in model.parts if part.base), None)
    if joint is None:
        yield from (([each], predict(model, each, smoothed)) for each in recordings)
        return
    others = [part for part in model.board_parts if part is not joint.base]
    for take in joint.takes(model.tables, recordings):
        answers = [joint.predict(model.tables, take)]
        for unit in take:
            found = _merged([part.predict(model.tables, [unit]) for part in others], smoothed)
            placed = [replace(each, positions=(unit.position,)) for each in found]
            answers.append(Answer(placed, placed))
        yield take, _merged(answers, smoothed)


def _merged(answers: Sequence[Answer], smoothed: bool) -> list[Prediction]:
    """A padded window is only a guess, so it gives way to any other result."""
    kept = [answer for answer in answers if answer.plain and not answer.is_padded] or answers
    found = [each for answer in kept for each in (answer.smoothed if smoothed else answer.plain)]
    return sorted(found, key=lambda prediction: prediction.end)
