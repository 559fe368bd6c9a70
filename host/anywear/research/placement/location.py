"""Decides which segment carries the sensor, by the evidence accumulated over all that was seen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from anywear.research.placement.matching import BLOCK_SECONDS, Match, is_mirrored
from anywear.research.placement.skeleton import SEGMENTS

_LEAST_MOVING_SECONDS = 0.9
_LEAST_LEAD = 0.7  # and more as the errors of a long recording add up:
_LEAD_PER_ROOT_SECOND = 0.1
# Two segments that move alike differ by the camera's errors, up to this share of their evidence.
_TOLERANCE = 0.3
_TYPICAL_RESIDUAL = 0.3  # the share of the unrest that the right segment leaves, at worst
_LEAST_FIT = 0.65  # of the evidence that it then gets
_LEAST_FIT_WITHOUT_GYRO = 0.25  # a leg's force alone is explained less well


@dataclass(frozen=True)
class Location:
    segment: str | None  # None if the motion seen cannot decide
    candidates: tuple[str, ...]  # those not ruled out, the likeliest first
    scores: dict[str, float]  # each segment's evidence, or the windows that it survived
    moving_seconds: float
    doubt: str = ""  # why it is undecided, and what would help
    unseen: tuple[str, ...] = ()  # segments that were untracked for most of the time
    is_mirrored: bool = False


def locate(matches: Sequence[Match]) -> Location:
    moving = moving_seconds(matches)
    if moving < _LEAST_MOVING_SECONDS:
        doubt = "The sensor hardly moved. Swing that limb in front of the camera for ten seconds."
        return Location(None, SEGMENTS, dict.fromkeys(SEGMENTS, 0.0), moving, doubt)
    mirrored = is_mirrored(matches)
    evidence = np.hstack([each.evidence[int(mirrored)] for each in matches])
    totals, is_seen = np.nansum(evidence, axis=1), np.isfinite(evidence)
    typical = np.concatenate([_typical_evidence(each, mirrored) for each in matches])
    is_hidden = is_seen.mean(axis=1) < 0.5

    leads = np.sum([_leads(each, mirrored) for each in matches], axis=0)
    # Where a rival is hidden, the lead is over what the right segment would typically score.
    surplus = np.nan_to_num(evidence - typical) @ ~is_seen.T
    leads += np.maximum(surplus, 0) * is_hidden
    np.fill_diagonal(leads, np.inf)
    shared_seconds = moving * (is_seen.astype(float) @ is_seen.T) / len(typical)
    needed = _LEAST_LEAD + _LEAD_PER_ROOT_SECOND * np.sqrt(shared_seconds)
    order = np.argsort(-totals, kind="stable")
    is_clear = (leads >= needed).all(axis=1)
    leader = int(is_clear.argmax() if is_clear.any() else order[0])
    rivals = [index for index in order if leads[leader, index] < needed[leader, index]]
    candidates = tuple(SEGMENTS[index] for index in (leader, *rivals))
    unseen = tuple(SEGMENTS[index] for index in np.flatnonzero(is_hidden))

    has_gyro = all(each.felt.attitude is not None for each in matches)
    least_fit, doubt = _LEAST_FIT if has_gyro else _LEAST_FIT_WITHOUT_GYRO, ""
    if totals[leader] <= least_fit * typical[is_seen[leader]].sum():
        candidates = tuple(SEGMENTS[index] for index in order)
        doubt = (
            "No segment moves as the sensor does. Check that each skeleton was filmed during its "
            "recording, with y up and the limb in view."
        )
    elif hidden := [name for name in candidates if name in unseen and rivals]:
        doubt = f"The camera lost sight of {', '.join(hidden)}. Keep the whole body in view."
    elif rivals:
        doubt = "They moved alike. Move the sensor's limb alone, and bend its elbow or knee."
    scores = {SEGMENTS[index]: round(float(totals[index]), 2) for index in order}
    segment = None if doubt else SEGMENTS[leader]
    return Location(segment, candidates, scores, moving, doubt, unseen, mirrored)


def moving_seconds(matches: Sequence[Match]) -> float:
    return BLOCK_SECONDS * sum(int((each.unrest > 1).sum()) for each in matches)


def _leads(found: Match, mirrored: bool) -> np.ndarray:
    """(segment, rival): the lead in evidence, over the blocks in which both were tracked."""
    evidence = found.evidence[int(mirrored)]
    shared = np.nan_to_num(evidence)[:, None] * np.isfinite(evidence)
    own = np.add.reduceat(shared, found.window_starts, axis=-1)
    rival = own.swapaxes(0, 1)
    slack = _TOLERANCE * np.maximum(np.minimum(own, rival), 0)
    return (own - rival - np.clip(own - rival, -slack, slack)).sum(axis=-1)


def _typical_evidence(found: Match, mirrored: bool) -> np.ndarray:
    """For each block. There is none for the time that the camera did not cover."""
    evidence = found.evidence[int(mirrored)]
    is_covered = evidence[np.nansum(evidence, axis=1).argmax()] != 0
    ratio = (found.unrest + 1) / (_TYPICAL_RESIDUAL * found.unrest + 1)
    return BLOCK_SECONDS * np.log(ratio) * is_covered
