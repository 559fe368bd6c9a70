"""Trains and evaluates a model of any kind."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from anywear.evaluation.metrics import Figures
from anywear.evaluation.released import stored, with_released_keys
from anywear.evaluation.scoring import score
from anywear.evaluation.validation import SEEDS, conditions, cross_validate, figures_of, study
from anywear.model.model import Model
from anywear.recognisers import recogniser_for
from anywear.recognisers.activity import RECOGNISER as ACTIVITIES
from anywear.recognisers.activity.examples import window_trials
from anywear.recognisers.activity.walks import trials_after_a_walk, walks_in
from anywear.recognisers.recipe import Recipe
from anywear.recordings.checks.folder import fit_to_learn
from anywear.recordings.folds import TooLittleData
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.errors import AnywearError

_TRAINING_FOLDS = 4  # `train` validates briefly; `evaluate` is the thorough one


@dataclass(frozen=True)
class Trained:
    model: Model
    description: list[str]
    notes: list[str]
    figures: Figures  # empty unless validated; with "not_validated" if there was too little data


def train(
    recordings: Sequence[Recording], recipe: Recipe | None = None, validate: bool = True
) -> Model:
    """A model of all the recordings. `model.validation` says how good it is, if validated."""
    return make_model(recordings, recipe or Recipe(), validate).model


def make_model(
    recordings: Sequence[Recording], recipe: Recipe, validate: bool, beside: Model | None = None
) -> Trained:
    """`beside` is an activity model to run along with the new one; the budget includes it."""
    recipe = _beside(recipe, beside) if beside else recipe
    recogniser = recogniser_for(recipe)
    examples = recogniser.examples(fit_to_learn(recordings), recipe)
    with feedback.Meter("Fitting", None):
        fitted = recogniser.fit(examples.lesson(np.ones(len(examples.items), bool)), recipe)
    model = _joined(beside, Model.of(fitted.tables)) if beside else Model.of(fitted.tables)
    for warning in fitted.warnings:
        feedback.warn(warning)
    figures: Figures = {}
    if validate:
        try:
            tested = conditions(recogniser, seeds=1)
            figures = cross_validate(recogniser, examples, recipe, _TRAINING_FOLDS, tested)
        except TooLittleData as error:
            figures = {"not_validated": str(error)}
    notes = list(examples.notes)
    model.validation.update(stored(recogniser.name, fitted.facts, notes, figures))
    return Trained(model, recogniser.describe(model.tables, fitted.facts), notes, figures)


def train_gestures(
    recordings: Sequence[Recording],
    method: str | None = None,
    beside: Model | None = None,
    budget_bytes: int | None = None,
    validate: bool = True,
    warn: Callable[[str], None] = feedback.warn,
) -> Model:
    """`make_model`, as the first release spelt it for gestures."""
    recipe = Recipe(recogniser="gestures", method=method)
    if budget_bytes:
        recipe = replace(recipe, budget_bytes=budget_bytes, given=frozenset({"budget_bytes"}))
    with feedback.warning_through(warn):
        return make_model(recordings, recipe, validate, beside).model


def evaluate(
    recordings: Sequence[Recording],
    recipe: Recipe | None = None,
    folds: int | None = None,
    seeds: int = SEEDS,
    slides_cm: Sequence[float] = (),
) -> Figures:
    """Leave one person out, or `folds` groups of people. See docs/training.md for the keys."""
    recipe = recipe or Recipe()
    recogniser = recogniser_for(recipe)
    examples, tested = (
        recogniser.examples(fit_to_learn(recordings), recipe),
        conditions(recogniser, seeds, slides_cm),
    )
    return with_released_keys(study(recogniser, examples, recipe, folds, tested))


def evaluate_model(
    model: Model,
    recordings: Sequence[Recording],
    seeds: int = SEEDS,
    slides_cm: Sequence[float] = (),
) -> Figures:
    """Score one board's activities. It is for the caller to know that the people are new to it."""
    if ACTIVITIES not in model.parts:
        raise AnywearError("This model has no activities to score. Use `anywear predict`.")
    recordings, length = fit_to_learn(recordings), model.tables["activity.window"][0]
    walks = walks_in(recordings) if "activity.bearing" in model.tables else {}
    trials = window_trials(recordings, length) + trials_after_a_walk(recordings, length, walks)
    shown, tested = (
        feedback.progress(trials, "Scoring", len(trials)),
        conditions(ACTIVITIES, seeds, slides_cm),
    )
    figures = figures_of(ACTIVITIES, score(ACTIVITIES, model.tables, shown, tested))
    return with_released_keys({"scheme": "nothing", "folds": 0, "made": [], "notes": []} | figures)


def _beside(recipe: Recipe, partner: Model) -> Recipe:
    if any(part.gives_events for part in partner.parts):
        raise AnywearError("--beside takes an activity model alone. Name one, or `built-in`.")
    recipe = replace(recipe, given=recipe.chosen | {"beside"})
    if "budget_bytes" in recipe.given:
        return replace(recipe, budget_bytes=recipe.budget_bytes - len(partner.device_bytes()))
    return recipe


def _joined(partner: Model, model: Model) -> Model:
    for label in sorted(set(partner.labels) & set(model.labels)):
        feedback.warn(
            f"{label!r} names both a gesture and an activity, so both are reported by it."
        )
    return Model.assemble(
        partner.tables | model.tables,
        [*partner.recognisers, *model.recognisers],
        max(partner.axes, model.axes),
        partner.estimator,
        dict(partner.validation),
    )
