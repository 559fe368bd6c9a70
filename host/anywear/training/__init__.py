"""Trains an activity model: augment, select features, choose a classifier, export."""

from collections.abc import Sequence

import numpy as np

from anywear.model import Model
from anywear.recognisers.activity.examples import make_examples
from anywear.recognisers.activity.fit import fit_model
from anywear.recognisers.activity.plan import make_plan
from anywear.recognisers.activity.rows import Origins
from anywear.recognisers.recipe import Recipe
from anywear.recordings.recording import Recording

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
