"""Labels that differ only in spelling."""

import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from anywear.recordings.recording import Recording
from anywear.support.text import quoted

_MAX_COMPARED = 300  # labels


def unify_labels(recordings: list[Recording]) -> list[Recording]:
    """Merge `Walk` with `walk`, under the commoner spelling, and point out `walking`."""
    runs = [_runs(recording.labels) for recording in recordings]
    counts = Counter[str]()
    for label, rows in (run for own in runs for run in own):
        counts[label] += rows.stop - rows.start
    spellings: dict[str, list[str]] = defaultdict(list)
    for label in sorted(counts, key=lambda label: (-counts[label], label != label.lower(), label)):
        spellings[_key(label)].append(label)
    merged = {other: usual for usual, *others in spellings.values() for other in others}
    remarks: dict[str, list[str]] = defaultdict(list)
    for other, usual in merged.items():
        remarks[other].append(f"the label {quoted(other)} was merged into {quoted(usual)}")
    for pair in combinations(list(spellings)[:_MAX_COMPARED], 2):
        if _alike(*sorted(pair, key=len)):
            usual, rare = (spellings[key][0] for key in pair)
            remarks[rare].append(
                f"the labels {quoted(rare)} and {quoted(usual)} look alike, but are kept apart"
            )
    return [_respelled(r, own, merged, remarks) for r, own in zip(recordings, runs, strict=True)]


def _runs(labels: np.ndarray | None) -> list[tuple[str, slice]]:
    if labels is None or not len(labels):
        return []
    edges = [0, *(np.flatnonzero(labels[1:] != labels[:-1]) + 1), len(labels)]
    return [(labels[first], slice(first, last)) for first, last in pairwise(edges) if labels[first]]


def _respelled(
    recording: Recording,
    runs: list[tuple[str, slice]],
    merged: dict[str, str],
    remarks: dict[str, list[str]],
) -> Recording:
    notes = [note for label in dict(runs) for note in remarks.get(label, ())]
    if not notes or recording.labels is None:
        return recording
    labels = recording.labels.copy()
    for label, rows in runs:
        labels[rows] = merged.get(label, label)
    return replace(recording, labels=labels, notes=tuple(dict.fromkeys([*recording.notes, *notes])))


def _key(label: str) -> str:
    return re.sub(
        r"(?<=[^\W\d_])[\s_-]+(?=[^\W\d_])", "", unicodedata.normalize("NFKC", label).casefold()
    )


def _alike(short: str, long: str) -> bool:
    """An ending, a letter more, or two letters swapped. Numbered labels are meant to differ."""
    if len(short) < 3 or len(long) > 60 or re.search(r"\d", long):
        return False
    if long in (f"{short}s", f"{short}ing", f"{short}{short[-1]}ing", f"{short[:-1]}ing"):
        return True
    slips = {long[:i] + long[i + 1 :] for i in range(len(long))}
    slips |= {long[:i] + long[i + 1] + long[i] + long[i + 2 :] for i in range(len(long) - 1)}
    return len(long) > 4 and short in slips
