"""Fits a sign model: the segmenter's bounds, the features, the classifier and its confidence."""

from array import array

import numpy as np

from anywear.classifiers import deployable_classifier, fit_classifier, fit_for_board
from anywear.classifiers.confidence import NATURAL_SHARPNESS, fit_sharpness
from anywear.classifiers.sample import Sample
from anywear.classifiers.scaling import fit_scaling, rescaled
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.recogniser import Fitted
from anywear.recognisers.signs.pool import SENSORS, listing_of
from anywear.recognisers.signs.repetitions import Corpus
from anywear.recognisers.signs.selection import select
from anywear.recognisers.signs.signals import Cut, Signals
from anywear.recognisers.tables import chain_tables, classifier_tables
from anywear.support.errors import AnywearError
from anywear.support.names import listed
from anywear_core import tables as table_file
from anywear_core.signs.features import MOTION_CHANNELS
from anywear_core.signs.segmenter import OCTAVE

WU_CLASSIFIERS = ("svm", "knn", "naive-bayes", "tree")
SELECTIONS = ("discounted", "wu")  # see `select`
_USUAL_FEATURES = 40
_WEAKEST_PERCENT = 2  # the ceiling is half of what all but so many of the signs sustain
_OTHER_TABLES_BYTES = 260  # the classifier's and the chain's names and settings
_CUTS = 3  # of each repetition: see `_likely_cuts`


def fit_tables(corpus: Corpus, recipe: Recipe) -> Fitted:
    name = deployable_classifier(recipe.classifier or "svm")
    sensors = listed(SENSORS, recipe.sensors or "both", "choice of sensors")
    method = listed(SELECTIONS, recipe.method or SELECTIONS[0], "method for signs")
    count = _USUAL_FEATURES if recipe.feature_count is None else recipe.feature_count
    if count < 1:
        raise AnywearError("A model needs at least one feature.")
    repetitions, adc = corpus.repetitions, corpus.sampling
    sustained = [repetition.sustained_level for repetition in repetitions]
    ceiling = max(0, int(np.percentile(sustained, _WEAKEST_PERCENT)) - OCTAVE)
    cuts = [_likely_cuts(repetition.signals, ceiling) for repetition in repetitions]
    values = np.array(
        [r.features(c) for r, own in zip(repetitions, cuts, strict=True) for c in own]
    )
    classes = corpus.classes.repeat(_CUTS)

    unwanted = {"imu": True, "emg": False}.get(sensors)
    allowed = np.flatnonzero([feature.is_muscle is not unwanted for feature in corpus.pool])
    chosen = allowed[select(values[:, allowed], classes, count, discount=method != "wu")]
    features, scaling = [corpus.pool[index] for index in chosen], fit_scaling(values[:, chosen])
    longest = max(own[0].windows for own in cuts)
    tables = {
        "signs.labels": "\n".join(corpus.labels).encode(),
        "signs.emg": array("i", [adc.per_step, adc.channels, adc.pole, adc.gain, ceiling, longest]),
        "signs.features": listing_of(features),
        "signs.scaling": scaling,
        "signs.decision": array("i", [NATURAL_SHARPNESS]),
    }
    room = recipe.budget_bytes - len(table_file.pack(tables)) - _OTHER_TABLES_BYTES
    sample = Sample(rescaled(values[:, chosen], scaling), classes, np.zeros_like(classes))
    rng = np.random.default_rng(recipe.seed)
    packed, agreement = fit_for_board(name, sample, room, rng)
    tables["signs.decision"] = array("i", [_sharpness(name, sample, room, rng)])

    needs_gyro = any(MOTION_CHANNELS // 2 <= each.channel < MOTION_CHANNELS for each in features)
    tables |= classifier_tables("signs", packed)
    tables |= chain_tables(["signs.recogniser"], 6 if needs_gyro else 3)
    facts = {
        "classifier": name,
        "sensors": sensors,
        "feature_count": count,
        "emg_features": sum(feature.is_muscle for feature in features),
        "agreement_with_scikit_learn": round(agreement, 4),
    }
    warning = (
        "The EMG is not in 12-bit ADC counts. On a board, one unit of it must span "
        f"{2.0**adc.gain:g} counts."
    )
    return Fitted(tables, facts, [warning] if adc.gain else [])


def _sharpness(name: str, sample: Sample, room: int, rng: np.random.Generator) -> int:
    """Calibrated on every fourth repetition of each sign, by a classifier of the others."""
    is_held = np.zeros(len(sample), bool)
    for label in range(sample.class_count):
        rows = np.flatnonzero(sample.classes == label)
        is_held[rows] = np.arange(len(rows)) // _CUTS % 4 == 1
    if not is_held.any():
        return NATURAL_SHARPNESS
    _, packed = fit_classifier(name, sample.rows(~is_held), room, rng)
    return fit_sharpness(packed.scores(sample.scaled[is_held]), sample.rows(is_held))


def _likely_cuts(signals: Signals, ceiling: int) -> list[Cut]:
    """Where the board would cut after this rest and after a tense one, and the file's own ends."""
    whole = signals.whole
    rested, tense = signals.cuts(ceiling, whole.windows), signals.cuts(ceiling, whole.windows, 0)
    return [max(cuts, key=lambda cut: cut.windows, default=whole) for cuts in (rested, tense, [])]
