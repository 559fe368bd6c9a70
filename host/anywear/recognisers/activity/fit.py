"""From examples to tables: select, scale, choose a classifier, calibrate, export."""

from array import array
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, WindowChain
from anywear.chain.transforms import Transform
from anywear.classifiers import confidence, deployable_classifier, fit_classifier, fit_for_board
from anywear.classifiers.catalogue.mlp import widest_network
from anywear.classifiers.packed import Packed
from anywear.classifiers.sample import Sample
from anywear.classifiers.scaling import fit_scaling, rescaled
from anywear.classifiers.selection import select_features
from anywear.recognisers.activity import novelty
from anywear.recognisers.activity.budget import Shares, share_out
from anywear.recognisers.activity.measuring import FeatureTable
from anywear.recognisers.activity.mirroring import mirroring_is_harmless
from anywear.recognisers.activity.plan import Plan
from anywear.recognisers.activity.rows import Origins, Rows, rows_of
from anywear.recognisers.recipe import Recipe
from anywear.recognisers.recogniser import Fitted
from anywear.recognisers.tables import Tables, chain_tables, classifier_tables
from anywear.support.errors import AnywearError
from anywear_core.tables import pack
from anywear_core.wearing.bearing import LEADING

SMOOTHING_SHARE = 128  # Q8: each window weighs as much as all before it

# Tried unless the user names one, each with the recall by which it must beat the network. The
# inner fold is small, and a narrow win there is usually luck.
_CANDIDATES = {"mlp": 0.0, "lda": 0.015, "forest": 0.03}
_MIN_WIDTH = 8
_MAX_ROWS = 250_000
_SELECTION_ROWS = 40_000
_HELD_OUT_ROWS = 12_000
_LEAST_RESTING_ROWS, _RESTING_AGREEMENT = 50, 0.995
_BEARING_BYTES, _ANSWER_BYTES = 22, 16  # those tables, but for the first one's features


class Lesson(NamedTuple):
    examples: FeatureTable
    numbers: np.ndarray  # of the rows to learn from
    origins: Origins
    plan: Plan


def fit_tables(examples: FeatureTable, numbers: np.ndarray, origins: Origins, plan: Plan) -> Fitted:
    """A model of the examples with these row numbers. No other row has any bearing on it."""
    rng = np.random.default_rng(plan.recipe.seed)
    labels = [plan.labels[index] for index in np.unique(examples.classes[numbers])]
    if len(labels) < 2:
        raise AnywearError("There are too few windows to train on. Record a minute of each label.")
    rows = rows_of(examples, numbers, origins, plan.length * FRAME_SECONDS)
    is_mirrored, signs = _mirrors(examples, rows, plan, rng), plan.mirror_signs
    rows = (rows.with_mirror_images() if is_mirrored else rows).drawn(_MAX_ROWS, rng)

    few = rows.drawn(_SELECTION_ROWS, rng).sample(examples, np.arange(len(signs)), signs)
    budget = plan.recipe.budget_bytes - (_BEARING_BYTES if plan.worn_pool else 0)
    shares = share_out(budget, labels, int(few.groups.max()) + 1, len(signs))
    anchors = min(plan.pool.anchor_count, shares.feature_count // 3)
    own, worn = _select(few, plan, shares.feature_count, anchors)
    chosen = np.concatenate([own, worn + len(plan.pool.features)])
    shares = replace(shares, compared=min(shares.compared, len(own)))
    scaling = fit_scaling(few.scaled[:, chosen], anchors)
    sample = rows.sample(examples, chosen, signs)
    sample = replace(sample, scaled=rescaled(sample.scaled, scaling))

    chain = WindowChain(plan.transform.module, plan.length, plan.pool.listing_of(own))
    people = len(np.unique(origins.people[examples.recordings[numbers]]))
    bounds = chain.listing[: 4 * shares.compared : 4], scaling, shares.each, rng

    # The classifier, the confidence and the limit of `unknown` are settled on an inner fold.
    names = _candidates(plan.recipe, shares, len(labels))
    name, sharpness, limit = names[0], confidence.NATURAL_SHARPNESS, novelty.usual_limit(people)
    if rows.is_held.any() and len(set(rows.classes[rows.is_fitted])) == len(labels):
        inner = sample.rows(rows.is_fitted)
        held_out = sample.rows(rows.is_held).drawn(_HELD_OUT_ROWS, rng)
        name, scores = _best_of(names, inner, held_out, shares.classifier_bytes, rng)
        sharpness = confidence.fit_sharpness(scores, held_out)
        prototypes = novelty.fit_prototypes(inner, *bounds)
        limit = novelty.fit_limit(prototypes, held_out, scores.argmax(axis=1), people)

    packed, agreement = fit_for_board(name, sample, shares.classifier_bytes, rng)
    prototypes = novelty.fit_prototypes(sample, *bounds)
    rules = array("i", [sharpness, SMOOTHING_SHARE])
    tables = activity_tables(
        labels, plan.transform, chain, plan.hop, scaling, packed, rules, prototypes, limit
    )
    if plan.worn_pool:
        tables["activity.bearing"] = plan.worn_pool.listing_of(worn[LEADING:] - LEADING)
    resting = _with_rest(tables, packed, sample.scaled[examples.is_at_rest[rows.numbers]])
    tables = resting if len(pack(resting)) + _ANSWER_BYTES <= plan.recipe.budget_bytes else tables
    made = {
        "method": plan.transform.name,
        "classifier": name,
        "mirrored": is_mirrored,
        "feature_count": len(chosen),
        "window_seconds": round(plan.length * FRAME_SECONDS, 2),
        "agreement_with_scikit_learn": round(agreement, 4),
    }
    return Fitted(tables, made)


def _select(few: Sample, plan: Plan, count: int, anchors: int) -> tuple[np.ndarray, np.ndarray]:
    """Columns of the pool; and of those that follow it, counted from the first of them."""
    costs, size = plan.pool.costs(plan.length), len(plan.pool.features)
    if not plan.worn_pool:
        chosen = select_features(few.scaled, few.classes, few.positions, costs, count, anchors)
        return chosen, chosen[:0]
    certain = LEADING + plan.worn_pool.anchor_count
    costs = np.concatenate([costs, np.ones(LEADING), plan.worn_pool.costs(plan.length)])
    order = np.r_[:anchors, size : size + certain, anchors:size, size + certain : len(costs)]
    wish = costs[order], count, anchors + certain
    chosen = order[select_features(few.scaled[:, order], few.classes, few.positions, *wish)]
    return chosen[chosen < size], chosen[chosen >= size] - size


def _with_rest(tables: Tables, packed: Packed, resting: np.ndarray) -> Tables:
    """If the classifier gives nearly all windows at rest one label, a board need not ask it."""
    if len(resting) < _LEAST_RESTING_ROWS:
        return tables
    votes = np.bincount(
        packed.scores(resting[:: 1 + len(resting) // _HELD_OUT_ROWS]).argmax(axis=1)
    )
    if votes.max() < _RESTING_AGREEMENT * votes.sum():
        return tables
    estimator = tables["estimator"].replace(b"orientation", b"dozing")
    return tables | {"activity.rest": array("i", [int(votes.argmax())]), "estimator": estimator}


def activity_tables(
    labels: Sequence[str],
    transform: Transform,
    chain: WindowChain,
    hop: int,
    scaling: "array[int]",
    packed: Packed,
    rules: "array[int]",
    prototypes: novelty.Prototypes,
    limit: int,
) -> Tables:
    own = {
        "labels": "\n".join(labels).encode(),
        "window": array("i", [chain.length, hop, chain.wanted]),
        "transform": chain.transform.encode(),
        "features": chain.listing,
        "scaling": scaling,
        "decision": rules,
        "novelty": array("i", [prototypes.compared, prototypes.each, limit]),
        "prototypes": prototypes.table,
    }
    tables = {f"activity.{key}": table for key, table in own.items()}
    tables |= chain_tables(["activity"], transform.axes, transform.estimator)
    return tables | classifier_tables("activity", packed)


def _mirrors(examples: FeatureTable, rows: Rows, plan: Plan, rng: np.random.Generator) -> bool:
    signs = plan.mirror_signs
    if plan.recipe.mirror is not None or not plan.pool.odd_channels or not rows.is_held.any():
        return bool(plan.recipe.mirror)
    inner, held_out = (
        rows.at(part).drawn(_HELD_OUT_ROWS, rng).sample(examples, np.arange(len(signs)), signs)
        for part in (rows.is_fitted, rows.is_held)
    )
    return mirroring_is_harmless(inner, held_out, signs)


def _candidates(recipe: Recipe, shares: Shares, class_count: int) -> list[str]:
    if recipe.classifier:
        return [deployable_classifier(recipe.classifier)]
    width = widest_network(shares.feature_count, class_count, shares.classifier_bytes)
    return [name for name in _CANDIDATES if name != "mlp" or width >= _MIN_WIDTH]


def _best_of(
    names: Sequence[str], inner: Sample, held_out: Sample, room: int, rng: np.random.Generator
) -> tuple[str, np.ndarray]:
    """The winner, and its scores for the held-out rows."""
    scores, merits = {}, {}
    for name in names:
        _, packed = fit_classifier(name, inner, room, rng)
        scores[name] = packed.scores(held_out.scaled)
        recall = held_out.weights @ (scores[name].argmax(axis=1) == held_out.classes)
        merits[name] = recall - _CANDIDATES.get(name, 0) if packed.size <= room else -1
    best = max(names, key=merits.__getitem__)
    return best, scores[best]
