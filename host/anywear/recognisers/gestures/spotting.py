"""The events that a board would report for a recording."""

from anywear.chain.frames import to_frames
from anywear.recognisers.gestures import kernels
from anywear.recognisers.gestures.rest import with_rest_after
from anywear.recognisers.results import Prediction
from anywear.recognisers.tables import Tables, labels_in
from anywear.recordings.recording import Recording
from anywear_core.gestures import step_ms


def spot(tables: Tables, stretch: Recording, estimator: str = "orientation") -> list[Prediction]:
    """The wearer is taken to keep still afterwards, so a gesture may end with the stretch."""
    names, origin, close = (
        labels_in(tables, "gestures"),
        float(stretch.time[0]),
        float(stretch.time[-1]),
    )
    found = []
    for event in kernels.events(tables, to_frames(with_rest_after(stretch), estimator)):
        start = origin + step_ms(event.first) / 1000
        end = min(origin + step_ms(event.last + 1) / 1000, close)
        if start < end:
            found.append(Prediction(start, end, names[event.which], event.percent / 100, True))
    return found
