"""What is done with one test recording."""

from dataclasses import replace

import numpy as np

from anywear.chain.frames import to_frames
from anywear.chain.vertical import vertical_in_sensor_frame
from anywear.recognisers.gestures import kernels
from anywear.recognisers.gestures.lessons import STEP_SECONDS, lesson_of
from anywear.recognisers.gestures.rest import with_rest_after
from anywear.recognisers.gestures.tables import LABEL, ROW_INTS, SECOND_STAGE
from anywear.recognisers.gestures.trimming import liveliness, movement_in
from anywear.recognisers.tables import Tables, labels_in
from anywear.recordings.recording import Recording
from anywear_core.gestures.arbiter import NO_MATCH
from anywear_core.units import GRAVITY_MS2

_POLL_SECONDS = 0.1  # the longest that the firmware leaves a sample in the sensor
_WHOLE = 0.7  # of a match and the known movement, as a share of their union


def played_at(recording: Recording, speed: float) -> Recording:
    """Turning grows with the speed, and the limb's own acceleration with its square."""
    assert recording.gyro is not None
    gravity = GRAVITY_MS2 * vertical_in_sensor_frame(recording)
    accel = gravity + (recording.accel - gravity) * speed**2
    played = replace(
        recording, time=recording.time / speed, accel=accel, gyro=recording.gyro * speed
    )
    return played.at(np.arange(played.time[0], played.time[-1], 1 / recording.rate))


def nearest_label(tables: Tables, recording: Recording) -> str | None:
    """Given where the one movement is, the gesture that matches it best, whatever its limit."""
    lesson = lesson_of(recording)
    span, trace = lesson.spans[0], kernels.trace(tables, lesson.frames)
    rows = np.reshape(tables["gestures.rows"], (-1, ROW_INTS))
    counts = trace.overlap(span.first, span.last)[1] >= _WHOLE
    counts &= trace.evidence * rows[:, SECOND_STAGE] >= 0
    best = np.where(counts, trace.distance, NO_MATCH).min(axis=0)
    return (
        labels_in(tables, "gestures")[rows[best.argmin(), LABEL]] if best.min() < NO_MATCH else None
    )


def delays(tables: Tables, recording: Recording) -> list[float]:
    """Seconds from the end of the movement, as `record` trims it, to each report."""
    moving = movement_in(
        liveliness(recording.accel, recording.gyro, recording.rate), recording.rate
    )
    end = (moving.stop if moving else len(recording)) / recording.rate
    for _ in range(4):  # long enough for every event to fall due by itself
        recording = with_rest_after(recording)
    found = kernels.events(tables, to_frames(recording))
    return [(event.reported + 1) * STEP_SECONDS + _POLL_SECONDS - end for event in found]
