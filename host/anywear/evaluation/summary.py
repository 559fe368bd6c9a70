"""Figures from scored windows, as plain data that JSON can hold. `unknown` counts as wrong."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from anywear.evaluation.scoring import Run
from anywear.evaluation.smoothing import smoothing_figures
from anywear_core.activity import UNKNOWN

Figures = dict[str, Any]

_CONFIDENCE_EDGES = np.linspace(0, 1, 11)


def summarise(runs: Sequence[Run], hop_seconds: float) -> Figures:
    """Several seeds are pooled. They have the same windows, so that gives their mean."""
    truth = np.concatenate([run.truth for run in runs]).astype(str)
    predicted = np.concatenate([run.predicted for run in runs]).astype(str)
    right = truth == predicted

    def accuracy_by(keys: Sequence[Any]) -> dict[str, float]:
        names, index = np.unique(keys, return_inverse=True)
        index = index.repeat([len(run.truth) for run in runs])
        shares = np.bincount(index, right) / np.bincount(index)
        return {str(name): _round(share) for name, share in zip(names, shares, strict=True)}

    per_person = accuracy_by([run.person for run in runs])
    per_seed = accuracy_by([run.condition.seed or 0 for run in runs])
    confusion = _confusion(truth, predicted)
    per_class = _per_class(confusion)
    is_known = predicted != UNKNOWN
    confidence = np.concatenate([run.confidence for run in runs])
    return {
        "windows": len(truth) // len(per_seed),
        "accuracy": _round(right.mean()),
        "macro_f1": _round(np.mean([each["f1"] for each in per_class.values()])),
        "mean_recall": _round(np.mean([each["recall"] for each in per_class.values()])),
        "spread_over_people": _round(np.std(list(per_person.values()))),
        "unknown_share": _round(1 - is_known.mean()),
        "per_seed": list(per_seed.values()),
        "per_class": per_class,
        "per_person": per_person,
        "per_position": accuracy_by([run.position for run in runs]),
        "confusion": confusion,
        "calibration": _calibration(confidence[is_known], right[is_known]),
        "smoothed": smoothing_figures(runs, hop_seconds),
    }


def worst_confusions(figures: Figures, count: int = 5) -> list[tuple[str, str, float]]:
    """(true label, label given, share of the true label's windows), the largest first."""
    pairs = [
        (truth, given, number / sum(row.values()))
        for truth, row in figures["confusion"].items()
        for given, number in row.items()
        if given != truth and number >= 0.03 * sum(row.values())
    ]
    return sorted(pairs, key=lambda pair: -pair[2])[:count]


def _confusion(truth: np.ndarray, predicted: np.ndarray) -> dict[str, dict[str, int]]:
    """Windows by true label, then by label given."""
    confusion: dict[str, dict[str, int]] = {}
    for label in np.unique(truth):
        given, counts = np.unique(predicted[truth == label], return_counts=True)
        confusion[str(label)] = dict(zip(given.tolist(), counts.tolist(), strict=True))
    return confusion


def _per_class(confusion: dict[str, dict[str, int]]) -> dict[str, Figures]:
    given: dict[str, int] = defaultdict(int)
    for row in confusion.values():
        for label, number in row.items():
            given[label] += number
    return {
        label: {
            "recall": _round(row.get(label, 0) / sum(row.values())),
            "precision": _round(row.get(label, 0) / max(given[label], 1)),
            "f1": _round(2 * row.get(label, 0) / (sum(row.values()) + given[label])),
        }
        for label, row in confusion.items()
    }


def _calibration(confidence: np.ndarray, right: np.ndarray) -> Figures:
    """How often a window is right, against what it claims; `error` is the mean gap."""
    bins = np.digitize(confidence, _CONFIDENCE_EDGES[1:-1])
    rows = [
        {
            "confidence": _round(confidence[bins == index].mean()),
            "accuracy": _round(right[bins == index].mean()),
            "share": _round(np.mean(bins == index)),
        }
        for index in np.unique(bins)
    ]
    error = sum(row["share"] * abs(row["confidence"] - row["accuracy"]) for row in rows)
    return {"error": _round(error), "bins": rows}


def _round(value: Any) -> float:
    return round(float(value), 4)
