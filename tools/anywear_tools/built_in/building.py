"""The built-in model's recipe."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from anywear.model import Model
from anywear.recognisers.activity.examples import ActivityExamples
from anywear.recognisers.activity.fit import fit_tables
from anywear.recognisers.activity.plan import make_plan
from anywear.recognisers.activity.pool import Feature
from anywear.recognisers.recipe import Recipe
from anywear.recordings.recording import Recording
from anywear_core.reference import features as kind
from anywear_tools.built_in.variety import widened

# Small enough for the whole firmware to stay within 64 KB and 2 % of a Pico.
RECIPE = Recipe(budget_bytes=6600, window_seconds=4, classifier="mlp", mirror=True)
ROUNDS = 3


def build(recordings: Sequence[Recording], rounds: int = ROUNDS, jobs: int = -1) -> Model:
    """From the recordings of `sources.recordings_of`."""
    recordings = widened(recordings, rounds)
    plan = make_plan(recordings, replace(RECIPE, jobs=jobs))
    pool = replace(plan.pool, features=tuple(filter(_carries_over, plan.pool.features)))
    plan = replace(plan, pool=pool)
    fitted = fit_tables(*ActivityExamples(recordings, plan).lesson(np.ones(len(recordings), bool)))
    return Model.of(fitted.tables, {"model": fitted.facts})


def _carries_over(feature: Feature) -> bool:
    """Fast detail tells more about the sensor and its strap than about the activity."""
    which, a, b, lag = feature
    is_quick_echo = which == kind.CORRELATION and a == b and lag <= 2
    return which not in (kind.KURTOSIS, kind.STEP_SIZE, kind.STEP_SKEW) and not is_quick_echo
