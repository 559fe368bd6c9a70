"""What smoothing gains in steadiness, and costs in delay."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from anywear.evaluation.scoring import Run
from anywear.recognisers.activity.classifier import smoothed
from anywear.recognisers.activity.fit import SMOOTHING_SHARE
from anywear_core.activity import UNKNOWN

_FOLLOWED_WINDOWS = 8  # after a change


def smoothing_figures(runs: Sequence[Run]) -> dict[str, Any]:
    """Flicker is a change of label, per minute, while the truth stays the same."""
    steps = [b.end - a.end for run in runs for a, b in pairwise(run.plain)]
    hop_seconds = float(np.median(steps)) if steps else 1.0
    steady = sum(int((run.truth[1:] == run.truth[:-1]).sum()) for run in runs)
    minutes = max(steady, 1) * hop_seconds / 60
    delays = list(_added_delays(runs))
    right = np.concatenate([(run.smoothed == run.truth) & (run.truth != UNKNOWN) for run in runs])
    return {
        "accuracy": round(float(right.mean()), 4),
        "flicker_before": round(sum(_flicker(r.truth, r.predicted) for r in runs) / minutes, 2),
        "flicker_after": round(sum(_flicker(r.truth, r.smoothed) for r in runs) / minutes, 2),
        "added_delay_seconds": round(float(np.mean(delays)) * hop_seconds, 2) if delays else None,
    }


def _flicker(truth: np.ndarray, given: np.ndarray) -> int:
    return int(((given[1:] != given[:-1]) & (truth[1:] == truth[:-1])).sum())


def _added_delays(runs: Sequence[Run]) -> Iterator[int]:
    """Windows by which smoothing holds up a new label, where one wearer's runs are joined.

    The joint is abrupt. A real change passes through mixed windows, which soften the delay.
    """
    by_wearer: dict[object, list[Any]] = defaultdict(list)
    for run in runs:
        if run.probabilities is not None:
            by_wearer[run.condition, run.person, run.position, tuple(run.labels)].append(run)
    for own in by_wearer.values():
        for before, after in zip(own, np.roll(np.array(own), len(own) // 2), strict=True):
            new, following = after.truth[0], after.probabilities[:_FOLLOWED_WINDOWS]
            both = smoothed(np.vstack([before.probabilities, following]), (0, SMOOTHING_SHARE))
            plain, slow = (
                np.array(after.labels)[rows.argmax(axis=1)] == new
                for rows in (following, both[-len(following) :])
            )
            if before.truth[-1] != new and plain.any() and slow.any():
                yield int(slow.argmax() - plain.argmax())
