"""What `anywear train` and `anywear evaluate` do for signs. An argument of None is the default."""

import json
from array import array
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from anywear.classifiers.confidence import fit_sharpness
from anywear.classifiers.sample import Sample
from anywear.model import Model
from anywear.recognisers.signs import evaluation
from anywear.recognisers.signs import tables as read
from anywear.recognisers.signs.pool import SENSORS, features_in
from anywear.recognisers.signs.repetitions import Corpus, gather
from anywear.recognisers.signs.training import SignRecipe, assemble, fit_tables
from anywear.recordings.recording import Recording
from anywear.research.methods.classifiers import deployable_classifier
from anywear.support import feedback

_SAME_SIGNERS = (
    "Every fold is trained on the signers whom it tests, so this says nothing about a new signer, "
    "or about electrodes put on again."
)
_SENSOR_NAMES = {"both": "IMU and EMG", "imu": "IMU alone", "emg": "EMG alone"}
_NAMED = 5  # features or weak signs, in a report


def train_signs(
    recordings: Sequence[Recording],
    recipe: SignRecipe | None = None,
    validate: bool = True,
) -> Model:
    """A model of all the repetitions. Validation also calibrates its confidence."""
    corpus, recipe = _gathered(recordings), recipe or SignRecipe()
    tables = fit_tables(corpus, recipe)
    if not validate:
        return assemble(tables)
    scored = evaluation.cross_validate(corpus, recipe, evaluation.repetition_folds(corpus))
    if scored.is_found.any():
        scores, classes = scored.scores[scored.is_found], corpus.classes[scored.is_found]
        sharpness = fit_sharpness(scores, Sample(scores, classes, np.zeros_like(classes)))
        tables["signs.decision"] = array("i", [sharpness])
    model = assemble(tables)
    model.validation.update(_described(recipe), **scored.figures())
    return model


def train(
    recordings: Sequence[Recording],
    output: Path,
    classifier: str | None = None,
    sensors: str | None = None,
    feature_count: int | None = None,
    budget_bytes: int | None = None,
    validate: bool = True,
) -> None:
    recipe = _recipe(classifier, sensors, feature_count, budget_bytes)
    model = train_signs(recordings, recipe, validate)
    model.save(output)
    figures, adc = model.validation, read.sampling(model.tables)
    listed = features_in(model.tables["signs.features"])
    print(f"Wrote {output}: {len(model.labels)} signs.")
    if validate:
        scheme = f"{figures['folds']} folds of {figures['repetitions']} repetitions"
        print(f"Accuracy in {scheme}: {_accuracy(figures)}")
        print(*_weakest(figures), _SAME_SIGNERS, sep="\n")
    print(
        f"Features: {len(listed)}, of which {sum(f.is_muscle for f in listed)} are of the muscles. "
        f"The best: {', '.join(map(str, listed[:_NAMED]))}."
    )
    print(f"On the board: {adc.channels} ADC pins at {adc.rate_hz} Hz; {model.cost}.")
    if adc.gain:
        feedback.warn(
            f"The EMG is not in 12-bit ADC counts. On a board, one unit of it must span "
            f"{2.0**adc.gain:g} counts."
        )


def evaluate(
    recordings: Sequence[Recording],
    classifier: str | None = None,
    sensors: str | None = None,
    feature_count: int | None = None,
    folds: int | None = None,
    as_json: bool = False,
) -> None:
    """Without `sensors`, each sensor is scored alone as well."""
    recipe, corpus = _recipe(classifier, sensors, feature_count, None), _gathered(recordings)
    split = evaluation.repetition_folds(corpus, folds or evaluation.DEFAULT_FOLDS)
    by_sensors = {
        name: evaluation.cross_validate(corpus, replace(recipe, sensors=name), split).figures()
        for name in ([sensors] if sensors else SENSORS)
    }
    signers = evaluation.signer_folds(corpus)
    new_signer = evaluation.cross_validate(corpus, recipe, signers).figures() if signers else None
    headline = by_sensors[recipe.sensors]
    if as_json:
        report = {**_described(recipe), **headline, "by_sensors": by_sensors}
        print(json.dumps(report | {"new_signer": new_signer}, indent=2, ensure_ascii=False))
        return
    print(
        f"{len(corpus.labels)} signs, {len(corpus.repetitions)} repetitions, {len(split)} folds; "
        f"{recipe.classifier} on up to {recipe.feature_count} features, chosen in each fold."
    )
    for name, figures in by_sensors.items():
        print(f"  {_SENSOR_NAMES[name]:<12} {_accuracy(figures)}")
    print(*_weakest(headline), _SAME_SIGNERS, sep="\n")
    if new_signer:
        print(f"On a new signer: {_accuracy(new_signer)}")


def _recipe(
    classifier: str | None, sensors: str | None, feature_count: int | None, budget: int | None
) -> SignRecipe:
    given: dict[str, Any] = {
        "classifier": classifier and deployable_classifier(classifier).name,
        "sensors": sensors,
        "feature_count": feature_count,
        "budget_bytes": budget,
    }
    return SignRecipe(**{name: value for name, value in given.items() if value is not None})


def _gathered(recordings: Sequence[Recording]) -> Corpus:
    corpus = gather(recordings)
    for note in corpus.notes:
        feedback.note(note)
    return corpus


def _described(recipe: SignRecipe) -> dict[str, Any]:
    return {
        "kind": "signs",
        "scheme": "repetitions",
        "classifier": recipe.classifier,
        "sensors": recipe.sensors,
        "feature_count": recipe.feature_count,
    }


def _accuracy(figures: dict[str, Any]) -> str:
    missed = f"; {figures['missed']} not found by the segmenter" if figures["missed"] else ""
    return f"{100 * figures['accuracy']:.1f} % (macro F1 {figures['macro_f1']:.3f}{missed})"


def _weakest(figures: dict[str, Any]) -> list[str]:
    worst = sorted(figures["recall"].items(), key=lambda pair: pair[1])[:_NAMED]
    named = [f"{label!r} {100 * recall:.0f} %" for label, recall in worst if recall < 1]
    return [f"Weakest: {', '.join(named)}."] if named else []
