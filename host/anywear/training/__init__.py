"""Trains an activity model: augment, select features, choose a classifier, export."""

from collections.abc import Sequence

import numpy as np

from anywear.model import Model
from anywear.recording import Recording
from anywear.training.examples import make_examples
from anywear.training.fit import fit_model
from anywear.training.plan import make_plan
from anywear.training.recipe import Recipe
from anywear.training.rows import Origins

__all__ = ["Recipe", "train"]


def train(
    recordings: Sequence[Recording], recipe: Recipe | None = None, validate: bool = True
) -> Model:
    """A model of all the recordings. `model.validation` says how good it is, if validated."""
    plan = make_plan(recordings, recipe or Recipe())
    examples = make_examples(recordings, plan)
    model = fit_model(examples, np.arange(len(examples)), Origins.of(recordings), plan)
    model.validation["notes"] = list(plan.notes)
    if validate:
        from anywear.evaluation import validate_training  # it builds on this package

        model.validation.update(validate_training(recordings, plan, examples))
    return model
