"""Runs a sign model's tables over recordings, with the board's own kernels."""

import numpy as np

from anywear.chain.frames import kernel
from anywear.classifiers.scaling import rescaled
from anywear.recognisers.results import Prediction
from anywear.recognisers.signs.checks import MAX_WINDOWS
from anywear.recognisers.signs.sampling import Sampling
from anywear.recognisers.signs.signals import Cut, Signals
from anywear.recognisers.tables import Tables, labels_in, packed_in
from anywear.recordings.recording import Recording
from anywear_core import signs
from anywear_core.signs.segmenter import ONSET_WINDOWS
from anywear_core.units import ONE


def signs_in(tables: Tables, stretch: Recording) -> list[Prediction]:
    signals = Signals.of(stretch, Sampling.stored_in(tables))
    cuts, labels, origin = (
        cuts_of(tables, signals),
        labels_in(tables, "signs"),
        float(stretch.time[0]),
    )
    if not cuts:
        return []
    values = np.array([signals.features(cut, tables["signs.features"]) for cut in cuts])
    found = []
    for cut, scores in zip(cuts, scores_of(tables, values), strict=True):
        winner, (start, end) = int(scores.argmax()), cut.seconds
        kernel("decision", "softmax")(scores, len(scores), tables["signs.decision"][0])
        percent = (int(scores[winner]) * 100 + ONE // 2) >> 15
        found.append(Prediction(origin + start, origin + end, labels[winner], percent / 100, True))
    return found


def cuts_of(tables: Tables, signals: Signals) -> list[Cut]:
    """The segmenter's signs. A short file in which it finds none is one, unless all is rest."""
    ceiling, longest = (tables["signs.emg"][field] for field in (signs.CEILING, signs.LONGEST))
    cuts = signals.cuts(ceiling, longest)
    if cuts or not ONSET_WINDOWS <= len(signals.levels) <= MAX_WINDOWS:
        return cuts
    return [signals.whole] if signals.levels.max() > ceiling else []


def scores_of(tables: Tables, values: np.ndarray) -> np.ndarray:
    """(row, label) Q7 scores of unscaled features."""
    return packed_in(tables, "signs").scores(rescaled(values, tables["signs.scaling"]))
