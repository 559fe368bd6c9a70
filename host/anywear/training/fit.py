"""From examples to a model: select, scale, choose a classifier, calibrate, export."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from anywear.activity.classifier import rescaled
from anywear.chain import FRAME_SECONDS, WindowChain
from anywear.errors import AnywearError
from anywear.export import verify
from anywear.model import Model
from anywear.recording import Recording
from anywear.training import confidence
from anywear.training.budget import Shares, share_out
from anywear.training.classifiers import CANDIDATES, MIN_WIDTH, fit_classifier, widest_network
from anywear.training.examples import Examples
from anywear.training.plan import Plan
from anywear.training.sample import Sample
from anywear.training.scaling import fit_scaling
from anywear.training.selection import select_features

SMOOTHING_SHARE = 128  # Q8: each window weighs as much as all before it

_SELECTION_ROWS = 40_000
_HELD_OUT_ROWS = 12_000
_VERIFIED_ROWS = 2000


@dataclass(frozen=True)
class Origins:
    """Whose each recording is, and where it was worn, as indices."""

    people: np.ndarray
    positions: np.ndarray

    @classmethod
    def of(cls, recordings: Sequence[Recording]) -> "Origins":
        people = np.unique([each.person for each in recordings], return_inverse=True)[1]
        positions = np.unique([each.position for each in recordings], return_inverse=True)[1]
        return cls(people, positions)


@dataclass(frozen=True)
class _Choice:
    classifier: str
    sharpness: int = confidence.NATURAL_SHARPNESS
    limit: int = confidence.LIMITS[1]


def fit_model(examples: Examples, rows: np.ndarray, origins: Origins, plan: Plan) -> Model:
    """A model of the examples at `rows`. No other row has any bearing on it."""
    rng = np.random.default_rng(plan.recipe.seed)
    present, classes = np.unique(examples.classes[rows], return_inverse=True)
    labels = [plan.labels[index] for index in present]
    if len(labels) < 2:
        raise AnywearError("There are too few windows to train on. Record a minute of each label.")
    positions = origins.positions[examples.recordings[rows]]
    numbered = Sample(rows, classes, positions)  # holds row numbers, to copy few features
    group_count = int(numbered.groups.max()) + 1
    shares = share_out(plan.recipe.budget_bytes, labels, group_count, len(plan.pool.features))

    few = numbered.drawn(_SELECTION_ROWS, rng)
    pool, costs = examples.features[few.scaled], plan.pool.costs(plan.length)
    chosen = select_features(
        pool, few.classes, few.positions, costs, shares.feature_count, plan.pool.anchor_count
    )
    scaling = fit_scaling(pool[:, chosen])
    sample = Sample(rescaled(examples.features[np.ix_(rows, chosen)], scaling), classes, positions)

    inner = _inner_fold(examples, rows, origins, plan.length * FRAME_SECONDS)
    choice = _choose(sample, *inner, shares, plan, rng)
    estimator, packed = fit_classifier(choice.classifier, sample, shares.classifier_bytes, rng)
    agreement = verify(estimator, packed, sample.drawn(_VERIFIED_ROWS, rng).scaled)

    chain = WindowChain(plan.transform.module, plan.length, plan.pool.listing_of(chosen))
    tables = {
        "labels": "\n".join(labels).encode(),
        "window": array("i", [plan.length, plan.hop, chain.wanted]),
        "transform": chain.transform.encode(),
        "features": chain.listing,
        "scaling": scaling,
        "classifier": packed.module.encode(),
        "layout": packed.layout,
        "weights": packed.weights,
        "decision": array("i", [choice.sharpness, SMOOTHING_SHARE]),
        "novelty": array("i", [shares.compared, shares.each, choice.limit]),
        "prototypes": confidence.fit_prototypes(sample, shares.compared, shares.each, rng),
    }
    made = {
        "method": plan.transform.name,
        "classifier": choice.classifier,
        "feature_count": len(chosen),
        "window_seconds": round(plan.length * FRAME_SECONDS, 2),
        "agreement_with_scikit_learn": round(agreement, 4),
    }
    parts = {f"activity.{name}": table for name, table in tables.items()}
    transform = plan.transform
    return Model.assemble(parts, ["activity"], transform.axes, transform.estimator, {"model": made})


def _inner_fold(
    examples: Examples, rows: np.ndarray, origins: Origins, window_seconds: float
) -> tuple[np.ndarray, np.ndarray]:
    """Which rows to fit and which to hold out: a quarter of the people, or else of the time."""
    classes, recordings = examples.classes[rows], examples.recordings[rows]
    people, person = np.unique(origins.people[recordings], return_inverse=True)
    if len(people) > 2:
        held = person % 4 == 2
        fitted = ~held
    else:
        moments = (
            recordings * (examples.seconds.max() + 2 * window_seconds) + examples.seconds[rows]
        )
        cuts = np.zeros(classes.max() + 1)
        for label in np.unique(classes):
            cuts[label] = np.quantile(moments[classes == label], 0.75, method="lower")
        held, fitted = moments >= cuts[classes], moments < cuts[classes] - window_seconds
    unfitted = ~np.isin(classes, classes[fitted])
    return fitted | unfitted, held & ~unfitted


def _choose(
    sample: Sample,
    fitted: np.ndarray,
    held: np.ndarray,
    shares: Shares,
    plan: Plan,
    rng: np.random.Generator,
) -> _Choice:
    names = [plan.recipe.classifier] if plan.recipe.classifier else list(CANDIDATES)
    width = widest_network(shares.feature_count, sample.class_count, shares.classifier_bytes)
    if width < MIN_WIDTH and len(names) > 1:
        names.remove("mlp")
    if not held.any():
        return _Choice(names[0])
    inner, held_out = sample.rows(fitted), sample.rows(held).drawn(_HELD_OUT_ROWS, rng)
    scores, merits = {}, {}
    for name in names:
        _, packed = fit_classifier(name, inner, shares.classifier_bytes, rng)
        scores[name] = packed.scores(held_out.scaled)
        recall = held_out.weights @ (scores[name].argmax(axis=1) == held_out.classes)
        merits[name] = recall - CANDIDATES.get(name, 0)
    best = max(names, key=merits.__getitem__)
    prototypes = confidence.fit_prototypes(inner, shares.compared, shares.each, rng)
    predicted = scores[best].argmax(axis=1)
    limit = confidence.fit_limit(held_out, predicted, prototypes, shares.compared, shares.each)
    return _Choice(best, confidence.fit_sharpness(scores[best], held_out), limit)
