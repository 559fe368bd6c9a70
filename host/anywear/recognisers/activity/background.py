"""`train --background`: everyday movement as the label `other`, beside the user's own classes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from anywear.recognisers.activity.everyday import METHODS, OTHER, Summary, summary_for
from anywear.recognisers.activity.fit import Lesson, fit_tables
from anywear.recognisers.activity.measuring import FeatureTable
from anywear.recognisers.activity.rows import Origins
from anywear.recognisers.recogniser import Facts, Fitted

_ROWS_PER_CLUSTER = 300
_GROUPS = 6  # of neighbouring clusters, which training tells apart as it does positions
_LEAST_PEOPLE = 4  # for time to be split, where there are too few to hold one out
_COMPARED_ROWS = 300  # of each class at each position

# A class resembles a kind of movement if this share of its windows lies near that kind's clusters.
_FURTHEST, _RESEMBLING_SHARE = 1.35, 0.4
# Many a swing of the arm is somewhat like a walk, so a gait must be steps nearly throughout.
_GAITS, _GAIT_SHARE = ("walking", "stairs", "running"), 0.85
_BETWEEN_PEOPLE = 0.5  # of a feature's spread over all movement


def fit_with_background(lesson: Lesson) -> Fitted:
    widened, left_out = with_background(lesson)
    fitted = fit_tables(*widened)
    return replace(fitted, facts=fitted.facts | {"background_leaves_out": left_out})


def described(labels: Sequence[str], facts: Facts) -> list[str]:
    left_out = facts.get("background_leaves_out")
    if left_out is not None:
        but = f" Left out, as too like your own classes: {', '.join(left_out)}." * bool(left_out)
        return [f"It has learned everyday movement as `{OTHER}`.{but}"]
    if OTHER in labels or facts["method"] not in METHODS or "units" in facts:
        return []
    return [
        f"It has no label `{OTHER}`, so a walk or a meal may pass for one of these. To prevent "
        "that, train with --background."
    ]


def with_background(lesson: Lesson) -> tuple[Lesson, list[str]]:
    """The lesson with windows of `other`, and the kinds of movement that were left out of them."""
    table, numbers, origins, plan = lesson
    rng = np.random.default_rng(plan.recipe.seed)
    summary, columns = summary_for(plan.transform.name, plan.length).of(plan.pool.features)
    labels = plan.labels if OTHER in plan.labels else (*plan.labels, OTHER)

    own = numbers[table.classes[numbers] != labels.index(OTHER)]
    groups = origins.positions[table.recordings[own]] * len(labels) + table.classes[own]
    samples = [
        table.features[np.ix_(rng.permutation(own[groups == group])[:_COMPARED_ROWS], columns)]
        for group in np.unique(groups)
    ]
    left_out = sorted({kind for sample in samples for kind in _resembled(summary, sample)})

    clusters = np.flatnonzero(~np.isin(summary.kinds, left_out)).repeat(_ROWS_PER_CLUSTER)
    drawn = summary.drawn(clusters, rng)
    drawn[::2] *= plan.pool.mirror_signs[columns]
    is_near = np.any([_lie_near(drawn, sample, summary.scales) for sample in samples], axis=0)
    drawn = drawn[~is_near | np.isin(summary.kinds[clusters], _GAITS)]

    # A feature that the summary lacks is copied from any of the user's windows: it tells nothing.
    added = _rows(table, rng.choice(numbers, len(drawn)))
    added.features[:, columns], added.classes[:], added.is_at_rest[:] = (
        drawn,
        labels.index(OTHER),
        0,
    )
    people = np.unique(origins.people[table.recordings[numbers]])
    origins, added.recordings[:] = _posing_as_recordings(origins, people, len(added), rng)
    pairs = zip(vars(_rows(table, numbers)).values(), vars(added).values(), strict=True)
    whole = FeatureTable(*map(np.concatenate, pairs))
    return Lesson(whole, np.arange(len(whole)), origins, replace(plan, labels=labels)), left_out


def _resembled(summary: Summary, sample: np.ndarray) -> set[str]:
    """The kinds of movement that are too like one class to be taught as something else."""
    nearest, distances = summary.fit_of(sample)
    kinds = summary.kinds[nearest[distances < _FURTHEST]]
    shares = {kind: np.sum(kinds == kind) / len(sample) for kind in set(kinds.tolist())}
    found = {kind for kind, share in shares.items() if share >= _RESEMBLING_SHARE}
    if sum(shares.get(kind, 0) for kind in _GAITS) < _GAIT_SHARE:
        return found - set(_GAITS)
    # One person's walk is another's stairs.
    return found if found == {"running"} else found | {"walking", "stairs"}


def _lie_near(rows: np.ndarray, sample: np.ndarray, scales: np.ndarray) -> np.ndarray:
    """Whether a stranger's windows of the sample's class could well lie where these rows do."""
    variances = sample.var(axis=0) + (_BETWEEN_PEOPLE * scales) ** 2
    return (rows - sample.mean(axis=0)) ** 2 @ (1 / variances) < len(scales)


def _posing_as_recordings(
    origins: Origins, people: np.ndarray, count: int, rng: np.random.Generator
) -> tuple[Origins, np.ndarray]:
    """Each group of rows poses as a position of each person, so the inner fold holds them all."""
    people = np.resize(people, max(len(people), _LEAST_PEOPLE))
    positions = origins.positions.max() + 1 + np.tile(np.arange(_GROUPS), len(people))
    posed = rng.integers(len(people), size=count) * _GROUPS + np.arange(count) * _GROUPS // count
    widened = Origins(
        np.append(origins.people, people.repeat(_GROUPS)), np.append(origins.positions, positions)
    )
    return widened, len(origins.people) + posed


def _rows(table: FeatureTable, numbers: np.ndarray) -> FeatureTable:
    return FeatureTable(*(column[numbers] for column in vars(table).values()))
