"""The results that a board would give for a recording."""

from dataclasses import dataclass, replace

from anywear.model import Model
from anywear.recordings.recording import Recording, on_axes
from anywear.support.errors import AnywearError


@dataclass(frozen=True)
class Prediction:
    start: float  # seconds, on the recording's clock
    end: float
    label: str
    confidence: float  # 0 to 1
    is_event: bool = False  # a gesture or sign, rather than a window


def predict(model: Model, recording: Recording, smoothed: bool = True) -> list[Prediction]:
    """Each window's label and each event, in the order of their ends. None spans a long gap.

    A recording shorter than an activity model's window is padded at rest, as in training.
    """
    recording = with_sensors_of(model, replace(recording, labels=None))
    found = [
        prediction
        for stretch in recording.stretches()
        for kind in model.kinds
        for prediction in kind.predict(model, stretch, smoothed)
    ]
    if not found and "activity" in model.recognisers:
        from anywear.recognisers.activity.classifier import predict_short

        found = predict_short(model, recording)
    return sorted(found, key=lambda prediction: prediction.end)


def with_sensors_of(model: Model, recording: Recording) -> Recording:
    """The recording with the sensors that the model reads, and no other."""
    for axes, values, sensor, remedy in (
        (6, recording.gyro, "gyroscope", "train a model with --accel-only"),
        (9, recording.mag, "magnetometer", "train a model with the default --method"),
    ):
        if model.axes >= axes and values is None:
            raise AnywearError(
                f"{recording.source or 'The recording'} has no {sensor} columns, and this model "
                f"needs them. Record the {sensor} too, or {remedy}."
            )
    return on_axes(recording, model.axes)
