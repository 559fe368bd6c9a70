"""What smoothing gains in steadiness, and costs in delay."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from anywear.evaluation.scoring import Run
from anywear.recognisers.activity.classifier import smoothed
from anywear.recognisers.activity.fit import SMOOTHING_SHARE

_FOLLOWED_WINDOWS = 8  # after a change


def smoothing_figures(runs: Sequence[Run], hop_seconds: float) -> dict[str, Any]:
    """Flicker is a change of label, per minute, while the truth stays the same."""
    steady = sum(int((run.truth[1:] == run.truth[:-1]).sum()) for run in runs)
    minutes = max(steady, 1) * hop_seconds / 60
    delays = list(_added_delays(runs))
    right = np.concatenate([run.smoothed == run.truth for run in runs])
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
    by_wearer = defaultdict(list)
    for run in runs:
        by_wearer[run.condition, run.person, run.position, tuple(run.labels)].append(run)
    for own in by_wearer.values():
        for before, after in zip(own, np.roll(np.array(own), len(own) // 2), strict=True):
            new, following = after.truth[0], after.probabilities[:_FOLLOWED_WINDOWS]
            joined = smoothed(np.vstack([before.beliefs[-1], following]), SMOOTHING_SHARE)[1:]
            plain, slow = (after.labels[rows.argmax(axis=1)] == new for rows in (following, joined))
            if before.truth[-1] != new and plain.any() and slow.any():
                yield int(slow.argmax() - plain.argmax())
