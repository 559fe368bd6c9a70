"""Fits a sign model: the segmenter's bounds, the features, the classifier and its confidence."""

from array import array
from dataclasses import dataclass

import numpy as np

from anywear.classifiers.confidence import NATURAL_SHARPNESS
from anywear.classifiers.sample import Sample
from anywear.classifiers.scaling import fit_scaling
from anywear.model import Model
from anywear.recognisers.activity.classifier import rescaled
from anywear.recognisers.recipe import DEFAULT_BUDGET_BYTES
from anywear.recognisers.recogniser import Tables
from anywear.recognisers.signs.classifiers import fit_classifier
from anywear.recognisers.signs.pool import SENSORS, features_in, listing_of
from anywear.recognisers.signs.repetitions import Corpus
from anywear.recognisers.signs.selection import select
from anywear.recognisers.signs.signals import Cut, Signals
from anywear.recognisers.signs.tables import RECOGNISER
from anywear.support.errors import AnywearError
from anywear_core import tables as table_file
from anywear_core.signs.features import MOTION_CHANNELS
from anywear_core.signs.segmenter import OCTAVE

_WEAKEST_PERCENT = 2  # the ceiling is half of what all but so many of the signs sustain
_OTHER_TABLES_BYTES = 260  # the classifier's and the chain's names and settings


@dataclass(frozen=True)
class SignRecipe:
    classifier: str = "svm"
    sensors: str = "both"  # whose features to choose from; the muscles segment in any case
    feature_count: int = 40
    budget_bytes: int = DEFAULT_BUDGET_BYTES
    discount: bool = True  # False ranks by information gain alone, as Wu does

    def __post_init__(self) -> None:
        if self.sensors not in SENSORS:
            raise AnywearError(f"There are no sensors {self.sensors!r}: {', '.join(SENSORS)}.")
        if self.feature_count < 1:
            raise AnywearError("A model needs at least one feature.")


def fit_tables(corpus: Corpus, recipe: SignRecipe) -> Tables:
    """The recogniser's tables. The confidence is not yet calibrated."""
    repetitions, labels, adc = corpus.repetitions, corpus.labels, corpus.sampling
    sustained = [repetition.sustained_level for repetition in repetitions]
    ceiling = max(0, int(np.percentile(sustained, _WEAKEST_PERCENT)) - OCTAVE)
    cuts = [_likely_cuts(repetition.signals, ceiling) for repetition in repetitions]
    values = np.array(
        [r.features(c) for r, own in zip(repetitions, cuts, strict=True) for c in own]
    )
    classes = corpus.classes.repeat([len(own) for own in cuts])

    unwanted = {"imu": True, "emg": False}.get(recipe.sensors)
    allowed = np.flatnonzero([feature.is_muscle is not unwanted for feature in corpus.pool])
    chosen = allowed[select(values[:, allowed], classes, recipe.feature_count, recipe.discount)]
    scaling = fit_scaling(values[:, chosen])
    longest = max(own[0].windows for own in cuts)
    tables = {
        "signs.labels": "\n".join(labels).encode(),
        "signs.emg": array("i", [adc.per_step, adc.channels, adc.pole, adc.gain, ceiling, longest]),
        "signs.features": listing_of(corpus.pool[index] for index in chosen),
        "signs.scaling": scaling,
        "signs.decision": array("i", [NATURAL_SHARPNESS]),
    }
    room = recipe.budget_bytes - len(table_file.pack(tables)) - _OTHER_TABLES_BYTES
    sample = Sample(rescaled(values[:, chosen], scaling), classes, np.zeros_like(classes))
    packed = fit_classifier(recipe.classifier, sample, max(room, 0))
    return tables | {
        "signs.classifier": packed.module.encode(),
        "signs.layout": packed.layout,
        "signs.weights": packed.weights,
    }


def assemble(tables: Tables) -> Model:
    gyroscope = range(MOTION_CHANNELS // 2, MOTION_CHANNELS)
    needs_gyro = any(each.channel in gyroscope for each in features_in(tables["signs.features"]))
    return Model.assemble(tables, [RECOGNISER], axes=6 if needs_gyro else 3)


def longest_of(cuts: list[Cut], otherwise: Cut) -> Cut:
    return max(cuts, key=lambda cut: cut.windows, default=otherwise)


def _likely_cuts(signals: Signals, ceiling: int) -> list[Cut]:
    """Where the board would cut after this rest and after a tense one, and the file's own ends."""
    whole = signals.whole
    adaptive = longest_of(signals.cuts(ceiling, whole.windows), whole)
    return [adaptive, longest_of(signals.cuts(ceiling, whole.windows, octaves=0), whole), whole]
