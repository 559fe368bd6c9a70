"""From examples to a model: select, scale, choose a classifier, calibrate, export."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from anywear.activity.classifier import rescaled
from anywear.chain import FRAME_SECONDS, WindowChain
from anywear.errors import AnywearError
from anywear.export import verify
from anywear.methods.classifiers import deployable_classifier
from anywear.model import Model
from anywear.recording import Recording
from anywear.training import confidence, novelty
from anywear.training.budget import Shares, share_out
from anywear.training.classifiers import CANDIDATES, MIN_WIDTH, fit_classifier, widest_network
from anywear.training.examples import Examples
from anywear.training.plan import Plan
from anywear.training.recipe import Recipe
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
    anchors = min(plan.pool.anchor_count, shares.feature_count // 3)
    chosen = select_features(pool, few.classes, few.positions, costs, shares.feature_count, anchors)
    scaling = fit_scaling(pool[:, chosen])
    sample = Sample(rescaled(examples.features[np.ix_(rows, chosen)], scaling), classes, positions)

    chain = WindowChain(plan.transform.module, plan.length, plan.pool.listing_of(chosen))
    people = len(np.unique(origins.people[examples.recordings[rows]]))
    bounds = chain.listing[: 4 * shares.compared : 4], scaling, shares.each, rng

    # The classifier, the confidence and the limit of `unknown` are settled on an inner fold.
    names = _candidates(plan.recipe, shares, len(labels))
    name, sharpness, limit = names[0], confidence.NATURAL_SHARPNESS, novelty.usual_limit(people)
    fitted, held = _inner_fold(examples, rows, origins, plan.length * FRAME_SECONDS)
    if held.any():
        inner, held_out = sample.rows(fitted), sample.rows(held).drawn(_HELD_OUT_ROWS, rng)
        name, scores = _best_of(names, inner, held_out, shares.classifier_bytes, rng)
        sharpness = confidence.fit_sharpness(scores, held_out)
        prototypes = novelty.fit_prototypes(inner, *bounds)
        limit = novelty.fit_limit(prototypes, held_out, scores.argmax(axis=1), people)

    estimator, packed = fit_classifier(name, sample, shares.classifier_bytes, rng)
    agreement = verify(estimator, packed, sample.drawn(_VERIFIED_ROWS, rng).scaled)
    tables = {
        "labels": "\n".join(labels).encode(),
        "window": array("i", [plan.length, plan.hop, chain.wanted]),
        "transform": chain.transform.encode(),
        "features": chain.listing,
        "scaling": scaling,
        "classifier": packed.module.encode(),
        "layout": packed.layout,
        "weights": packed.weights,
        "decision": array("i", [sharpness, SMOOTHING_SHARE]),
        "novelty": array("i", [shares.compared, shares.each, limit]),
        "prototypes": novelty.fit_prototypes(sample, *bounds).table,
    }
    made = {
        "method": plan.transform.name,
        "classifier": name,
        "feature_count": len(chosen),
        "window_seconds": round(plan.length * FRAME_SECONDS, 2),
        "agreement_with_scikit_learn": round(agreement, 4),
    }
    parts = {f"activity.{key}": table for key, table in tables.items()}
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


def _candidates(recipe: Recipe, shares: Shares, class_count: int) -> list[str]:
    if recipe.classifier:
        return [deployable_classifier(recipe.classifier).name]
    width = widest_network(shares.feature_count, class_count, shares.classifier_bytes)
    return [name for name in CANDIDATES if name != "mlp" or width >= MIN_WIDTH]


def _best_of(
    names: Sequence[str], inner: Sample, held_out: Sample, room: int, rng: np.random.Generator
) -> tuple[str, np.ndarray]:
    """The winner, and its scores for the held-out rows."""
    scores, merits = {}, {}
    for name in names:
        _, packed = fit_classifier(name, inner, room, rng)
        scores[name] = packed.scores(held_out.scaled)
        recall = held_out.weights @ (scores[name].argmax(axis=1) == held_out.classes)
        merits[name] = recall - CANDIDATES.get(name, 0) if packed.size <= room else -1
    best = max(names, key=merits.__getitem__)
    return best, scores[best]
