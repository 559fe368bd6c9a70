"""The built-in models' recipe: from a table of windows to a model."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from anywear.chain.frames import FRAME_SECONDS, WindowChain
from anywear.chain.transforms import TRANSFORMS, Transform
from anywear.classifiers.catalogue.mlp import Schooling, trained_network
from anywear.classifiers.export import pack, verify
from anywear.classifiers.sample import Sample
from anywear.classifiers.scaling import fit_scaling, rescaled
from anywear.classifiers.selection import select_features
from anywear.model import Model
from anywear.recognisers.activity import novelty
from anywear.recognisers.activity.classifier import strangeness
from anywear.recognisers.activity.fit import SMOOTHING_SHARE, activity_tables
from anywear.recognisers.activity.pool import Pool
from anywear.recordings.published.catalogue import DATA_SETS
from anywear_core.units import ONE
from anywear_tools.built_in.features import wider_pool
from anywear_tools.built_in.imputing import with_imputed
from anywear_tools.built_in.sources import LABELS, TRAINING_SETS, Bout
from anywear_tools.built_in.windows import Windows, measure

WINDOW_FRAMES, HOP_FRAMES = 100, 62


@dataclass(frozen=True)
class Design:
    """Many features and few hidden units hold better on strangers than the reverse."""

    transform: Transform
    feature_count: int
    width: int
    most_bytes: int

    @property
    def pool(self) -> Pool:
        return wider_pool(self.transform, WINDOW_FRAMES)

    @property
    def chain(self) -> WindowChain:
        return WindowChain(self.transform.module, WINDOW_FRAMES, self.pool.listing)


# Beside a larger model, a Nano 33 BLE has no room for steps and posture.
SIX_AXES = Design(TRANSFORMS["levelled"], 106, 50, 8184)
# Its fewer channels leave it 4 KB more of the same heap.
ACCEL_ONLY = Design(TRANSFORMS["levelled-accel"], 130, 68, 12_288)

# How much of training each label at each place gets. A false flight is worse than a missed one.
_LABEL_WEIGHTS = {
    "walking": 2.5, "still": 2, "other": 4.2, "stairs_up": 1.5, "stairs_down": 1.4, "running": 0.7,
    "cycling": 0.8, "rowing": 0.3, "jumping": 0.4,
}  # fmt: skip
_PLACE_WEIGHTS = {
    "wrist": 2, "chest": 1.2, "shank": 1.8, "thigh": 1, "pocket": 1, "waist": 1.1,
    "upper_arm": 0.6, "carried": 0.2,
}  # fmt: skip
# These are easy there.
_AWAY_FROM_THE_WRIST = {"still": 0.4, "other": 0.14, "cycling": 0.45, "rowing": 0.6}
_AT_A_PLACE = {
    ("chest", "stairs_up"): 1.4, ("waist", "stairs_up"): 1.4, ("shank", "stairs_down"): 1.4,
    ("upper_arm", "stairs_up"): 0.4, ("upper_arm", "stairs_down"): 0.4,  # only simulated there
}  # fmt: skip
_SIMULATED_MOVEMENT_WEIGHT = 0.7  # beside real hand work
_PAUSE_MS2, _PAUSE_WEIGHT = 0.6, 0.3  # hand work that moves less than this is `still`

# For the smoother: the seconds that a bout is expected to last, and how readily one begins.
_BOUTS = {
    "still": (25, 30), "other": (40, 30), "walking": (15, 30), "running": (20, 30),
    "stairs_up": (12, 30), "stairs_down": (12, 30), "jumping": (8, 30), "cycling": (240, 1),
    "rowing": (240, 1), "unknown": (10, 10),
}  # fmt: skip
_SHARPNESS = 284  # Q8: three quarters of the network's own confidence

_SCHOOLING = Schooling(rounds=140, borrowed_share=0.55, weight_decay=0.08)
_SELECTION_ROWS = 40_000
_COMPARED, _PROTOTYPES = 16, 3  # features in a prototype, and prototypes a label
_FAMILIAR_SHARE = 0.9995  # of the training windows; beyond them lies `unknown`


def build_both(bouts: Sequence[Bout], effort: float = 1, jobs: int = -1) -> tuple[Model, Model]:
    """The usual model, and its twin for the accelerometer alone."""
    six, three = measure(bouts, [SIX_AXES.chain, ACCEL_ONLY.chain], effort, jobs)
    return build(with_imputed(six, three), SIX_AXES, effort), build(three, ACCEL_ONLY, effort)


def build(windows: Windows, design: Design, effort: float = 1, seed: int = 0) -> Model:
    rng, pool = np.random.default_rng(seed), design.pool
    sample, weights = _weighted(windows)
    sample.scaled[rng.uniform(size=len(sample)) < 0.5] *= pool.mirror_signs  # the other side

    few = sample.rows(rng.choice(len(sample), _SELECTION_ROWS, p=weights))
    wish = pool.costs(WINDOW_FRAMES), design.feature_count, pool.anchor_count
    chosen = select_features(few.scaled, few.classes, few.positions, *wish)
    scaling = fit_scaling(few.scaled[:, chosen], pool.anchor_count)
    sample = replace(sample, scaled=rescaled(sample.scaled[:, chosen], scaling))

    schooling = replace(_SCHOOLING, rounds=max(3, round(effort * _SCHOOLING.rounds)))
    network = trained_network(sample, weights, design.width, schooling, rng)
    packed, chain = pack(network), replace(design.chain, listing=pool.listing_of(chosen))
    agreement = verify(network, packed, sample.drawn(5000, rng).scaled)

    kinds = chain.listing[: 4 * _COMPARED : 4]
    prototypes = novelty.fit_prototypes(sample, kinds, scaling, _PROTOTYPES, rng)
    given = packed.scores(sample.scaled).argmax(axis=1)
    distances = strangeness(sample.scaled, given, prototypes.table, _COMPARED, _PROTOTYPES)
    limit = int(np.quantile(distances, _FAMILIAR_SHARE))

    rules = array("i", [_SHARPNESS, SMOOTHING_SHARE, *_bout_rules()])
    tables = activity_tables(
        LABELS, design.transform, chain, HOP_FRAMES, scaling, packed, rules, prototypes, limit
    )
    tables |= {"activity.rest": array("i", [LABELS.index("still")]), "estimator": b"dozing"}
    made = {
        "method": design.transform.name,
        "classifier": "mlp",
        "mirrored": True,
        "feature_count": len(chosen),
        "window_seconds": WINDOW_FRAMES * FRAME_SECONDS,
        "agreement_with_scikit_learn": round(agreement, 4),
    }
    sets = {person.split()[0] for person in set(windows.people) if person}
    credit = [DATA_SETS[name].citation for name in TRAINING_SETS if name in sets]
    return Model.of(tables, {"model": made, "trained_on": credit, "figures": "docs/model-card.md"})


def labels_of(windows: Windows) -> np.ndarray:
    """Publishers label a whole meal, pauses included."""
    is_pause = (windows.labels == "other") & (windows.motion < _PAUSE_MS2)
    return np.where(is_pause, "still", windows.labels)


def _weighted(windows: Windows) -> tuple[Sample, np.ndarray]:
    """With unscaled features, and each row's share of training."""
    labels = labels_of(windows)
    places = np.unique(windows.places, return_inverse=True)[1]
    sample = Sample(windows.features.copy(), np.searchsorted(LABELS, labels), places)
    weights = np.where(labels == windows.labels, 1, _PAUSE_WEIGHT)
    weights[(labels == "other") & (windows.activities == "")] = _SIMULATED_MOVEMENT_WEIGHT
    weights /= np.bincount(sample.groups, weights)[sample.groups]
    weights *= [
        _LABEL_WEIGHTS[label]
        * _PLACE_WEIGHTS[place]
        * (1 if place == "wrist" else _AWAY_FROM_THE_WRIST.get(label, 1))
        * _AT_A_PLACE.get((place, label), 1)
        for label, place in zip(labels, windows.places, strict=True)
    ]
    return sample, weights / weights.sum()


def _bout_rules() -> list[int]:
    """As `anywear_core.decision.believe` reads them."""
    seconds, readiness = np.array([_BOUTS[label] for label in (*LABELS, "unknown")]).T
    chances = 1 - HOP_FRAMES * FRAME_SECONDS / seconds, readiness / readiness.sum()
    return [int(ONE * chance) for chance in np.column_stack(chances).flat]
