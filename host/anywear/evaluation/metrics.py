"""Figures from scored windows or events, as plain data that JSON can hold."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from anywear.evaluation.scoring import Run
from anywear.evaluation.smoothing import smoothing_figures
from anywear_core.activity import UNKNOWN

Figures = dict[str, Any]

MISSED = "(missed)"  # in a confusion matrix, the label given to a repetition without an event

_CONFIDENCE_EDGES = np.linspace(0, 1, 11)
_MISTAKES_OF_A_KIND = 50


def summarise(runs: Sequence[Run]) -> Figures:
    """Several seeds are pooled. They have the same windows, so that gives their mean."""
    truth = np.concatenate([run.truth for run in runs]).astype(str)
    given = np.concatenate([run.predicted for run in runs]).astype(str)
    right, wanted = np.concatenate([run.right for run in runs]), truth != ""
    people, positions, seeds = (
        np.repeat(keys, [len(run.truth) for run in runs])
        for keys in zip(*((r.person, r.position, r.condition.seed or 0) for r in runs), strict=True)
    )
    per_seed = _accuracy_by(seeds[wanted], right[wanted])
    is_known = (given != UNKNOWN) & (given != "")
    confidence = np.array([each.confidence for run in runs for each in run.plain])
    placed = [run.placed for run in runs if run.placed is not None for _ in run.truth]
    has_events = any(each.is_event or not each.label for run in runs for each in run.plain)
    return label_figures(truth, given, right, people) | {
        "windows": int(wanted.sum()) // len(per_seed),
        "unknown_share": _round(np.mean(given == UNKNOWN)),
        "per_seed": list(per_seed.values()),
        "per_position": _accuracy_by(positions[wanted], right[wanted]),
        "position_accuracy": _round(np.mean(placed)) if placed else None,
        "calibration": _calibration(confidence[is_known], (truth == given)[is_known]),
        "smoothed": None if has_events else smoothing_figures(runs),
    }


def label_figures(
    truth: np.ndarray, given: np.ndarray, right: np.ndarray, people: np.ndarray
) -> Figures:
    """A truth of "" is a false event, and a label of "" a miss. `unknown` is never a hit."""
    wanted, hits = truth != "", (truth == given) & (given != UNKNOWN)

    def figures_of(is_true: np.ndarray, is_given: np.ndarray) -> Figures:
        count, claimed, found = int(is_true.sum()), int(is_given.sum()), int(hits[is_true].sum())
        return {
            "count": count,
            "accuracy": _round(right[is_true].mean()),
            "recall": _round(found / count),
            "precision": _round(found / max(claimed, 1)),
            "f1": _round(2 * found / (count + claimed)),
            "false": claimed - found,
        }

    labels = np.unique(truth[wanted]).tolist()
    per_class = {label: figures_of(truth == label, given == label) for label in labels}
    per_person = _accuracy_by(people[wanted], right[wanted])
    return figures_of(wanted, given != "") | {
        "missed": int((given == "").sum()),
        "macro_f1": _round(np.mean([each["f1"] for each in per_class.values()])),
        "mean_recall": _round(np.mean([each["recall"] for each in per_class.values()])),
        "spread_over_people": _round(np.std(list(per_person.values()))),
        "per_class": per_class,
        "per_person": per_person,
        "confusion": {
            label: dict(
                sorted(Counter(x or MISSED for x in given[truth == label].tolist()).items())
            )
            for label in labels
        },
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


def mistakes(runs: Sequence[Run]) -> list[Figures]:
    """Where in the recordings a label was wrong: the first few of each confusion."""
    found, counts = [], Counter[tuple[str, str]]()
    for run in runs:
        for truth, each in zip(run.truth, run.plain, strict=True):
            counts[truth, each.label] += 1
            if each.label not in (truth, "") and counts[truth, each.label] <= _MISTAKES_OF_A_KIND:
                span = {"start": round(each.start, 2), "end": round(each.end, 2)}
                found.append({"file": run.source, **span, "truth": truth, "given": each.label})
    return found


def _accuracy_by(keys: np.ndarray, right: np.ndarray) -> dict[str, float]:
    names, index = np.unique(keys, return_inverse=True)
    shares = np.bincount(index, right) / np.bincount(index)
    return {str(name): _round(share) for name, share in zip(names, shares, strict=True)}


def _calibration(confidence: np.ndarray, right: np.ndarray) -> Figures:
    """How often a label is right, against what it claims; `error` is the mean gap."""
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
