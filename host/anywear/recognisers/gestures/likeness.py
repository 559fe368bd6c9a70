"""Finds the gestures that differ from one another little more than from themselves."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from anywear.recognisers.gestures import alignment
from anywear.recognisers.gestures.tables import Template
from anywear.recognisers.gestures.templates import Gesture, evenly, series_of
from anywear_core.gestures import AT_REST

_MOST_COMPARED = 4  # repetitions of each gesture
_LEAST_RATIO = 1.15  # of the distance between two gestures to that within them
_LEAST_VARIATION = 0.15  # of a gesture's size: nobody repeats one more closely for long


def too_alike(gestures: Sequence[Gesture], templates: Sequence[Template]) -> list[tuple[str, str]]:
    """The closest pairs first. Those that the second stage tells apart are left out."""
    method = gestures[0].method
    chosen = [
        (g.label, example) for g in gestures for example in evenly(g.examples, _MOST_COMPARED)
    ]
    owners = np.array([label for label, _ in chosen])
    series = [series_of(*example, method) for _, example in chosen]
    table = alignment.distances(series, method.matching.warp_cost)
    sizes = np.array([np.abs(one - AT_REST).sum(axis=1).mean() for one in series])
    np.fill_diagonal(table, np.inf)
    nearest = {g.label: table[:, owners == g.label].min(axis=1) for g in gestures}
    stages = {template.label: template.second_stage for template in templates}
    ratios = {}
    for one, other in combinations(nearest, 2):
        is_one, is_either = owners == one, np.isin(owners, [one, other])
        within = np.where(is_one, nearest[one], nearest[other]).clip(_LEAST_VARIATION * sizes)
        between = np.where(is_one, nearest[other], nearest[one])
        ratio = between[is_either].mean() / max(within[is_either].mean(), 1e-9)
        if ratio < _LEAST_RATIO and stages[one] * stages[other] >= 0:
            ratios[one, other] = ratio
    return sorted(ratios, key=ratios.__getitem__)
