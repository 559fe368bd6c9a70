"""What `unknown` catches: activities that were left out of training."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from anywear.evaluation.scoring import Condition, score
from anywear.recognisers.activity import RECOGNISER as ACTIVITIES
from anywear.recognisers.activity.examples import window_trials
from anywear.recognisers.recipe import Recipe
from anywear.recordings.recording import Recording
from anywear_core.activity import UNKNOWN

EVERYDAY = ("sitting", "standing", "walking", "stairs_up", "stairs_down")

_FOLDS = 4


def unknown_shares(recordings: Sequence[Recording]) -> dict[str, float]:
    """By activity, on held-out people, for models that know the everyday ones alone."""
    taught = [each for each in recordings if next(each.spans())[0] in EVERYDAY]
    examples = ACTIVITIES.examples(taught, Recipe())
    people = sorted({each.person for each in recordings})
    found: dict[str, list[bool]] = defaultdict(list)
    for fold in range(_FOLDS):
        held_out = people[fold::_FOLDS]
        is_trained = np.array([each.person not in held_out for each in taught])
        tables = ACTIVITIES.fit(examples.lesson(is_trained), Recipe()).tables
        tested = [each for each in recordings if each.person in held_out]
        trials = window_trials(tested, tables["activity.window"][0])
        for run in score(ACTIVITIES, tables, trials, [Condition(0)]):
            found[run.truth[0]] += list(run.predicted == UNKNOWN)
    return {label: float(np.mean(each)) for label, each in found.items()}
