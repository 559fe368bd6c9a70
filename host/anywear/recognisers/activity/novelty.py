"""Finds the bounds of familiar motion, beyond which a window is `unknown`."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning

from anywear.classifiers.sample import Sample
from anywear.classifiers.scaling import gains_of
from anywear.recognisers.activity.classifier import strangeness
from anywear_core.reference import features as kind

# How far people who do the same thing typically differ, in a feature's own units. A few people's
# data cannot show that, and without it every stranger would be unknown.
_BETWEEN_PEOPLE = {
    kind.MEAN: 100, kind.DEVIATION: 110, kind.CORRELATION: 150, kind.LEAD: 150, kind.COSKEW: 70,
    kind.KURTOSIS: 50, kind.STEP_SIZE: 100, kind.STEP_SKEW: 70, kind.AT_TROUGHS: 80,
    kind.AT_PEAKS: 80,
}  # fmt: skip
_SPREAD = 16  # a weighted gap of one such difference
_ADDED_VARIANCE = 0.6 * _SPREAD**2  # so that a tight cluster still admits another day's data
_ROWS_PER_GROUP = 400
_LIMIT_ONE = 256


@dataclass(frozen=True)
class Prototypes:
    """`each` cluster centres a class, over the first `compared` features."""

    table: bytes  # see `anywear_core.decision.strangeness`
    compared: int
    each: int


def fit_prototypes(
    sample: Sample, kinds: bytes, scaling: Sequence[int], each: int, rng: np.random.Generator
) -> Prototypes:
    """`kinds` are those of the features to compare."""
    compared = len(kinds)
    sample = sample.drawn(_ROWS_PER_GROUP * (int(sample.groups.max()) + 1), rng)
    points = (sample.scaled[:, :compared] >> 2).astype(np.float32)
    within = np.mean([points[sample.groups == g].var(axis=0) for g in set(sample.groups)], axis=0)
    between = gains_of(scaling)[:compared] * [_BETWEEN_PEOPLE[which] for which in kinds] / 4
    weights = np.rint(32 * _SPREAD / np.sqrt(within + between**2)).clip(1, 255)
    rows = [
        np.resize(
            _clusters(points[sample.classes == label], weights / 32, each), (each, compared + 1)
        )
        for label in range(sample.class_count)
    ]
    table = np.concatenate([weights, np.ravel(rows)]).round().clip(0, 255).astype(np.uint8)
    return Prototypes(table.tobytes(), compared, each)


def _clusters(points: np.ndarray, weights: np.ndarray, count: int) -> list[list[float]]:
    """The radius and centre of each."""
    clusters = KMeans(min(count, len(points)), n_init=1, max_iter=20, random_state=0)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        owners = clusters.fit_predict(points * weights)
    members = [points[owners == owner] for owner in np.unique(owners)]
    return [
        [np.sqrt((own * weights).var(axis=0).mean() + _ADDED_VARIANCE), *own.mean(axis=0) + 128]
        for own in members
    ]


def usual_limit(people: int) -> int:
    """In Q8 squared radii. The fewer people a model knows, the further off a stranger lies."""
    return round(_LIMIT_ONE * (1.25 + 4.5 / people))


def fit_limit(prototypes: Prototypes, held_out: Sample, predicted: np.ndarray, people: int) -> int:
    """The usual limit, widened if rightly labelled, held-out windows lie beyond it."""
    usual, right = usual_limit(people), predicted == held_out.classes
    if not right.any():
        return usual
    shape = prototypes.table, prototypes.compared, prototypes.each
    found = strangeness(held_out.scaled[right], predicted[right], *shape)
    # The rarest windows are glitches: to admit them all would admit everything.
    most, nearly_all = np.quantile(found, [0.95, 0.998])
    return int(max(usual, most, min(nearly_all, 1.3 * usual)))
