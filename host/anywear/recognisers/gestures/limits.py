"""How far a movement may be from a template, and still count as its gesture."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from anywear.recognisers.gestures import kernels
from anywear.recognisers.gestures.lessons import Lesson
from anywear.recognisers.gestures.methods import Method
from anywear.recognisers.gestures.tables import MAX_LIMIT, ONE, Template, pack

# Without background to learn from: above a gesture's own variation, below a walker's arm swing.
_USUAL_LIMIT = 0.555
_LIMIT_RANGE = (0.4, 0.62)
_TELLING_BACKGROUND = 0.8  # rest is further than this from any gesture, and so proves nothing
_BLUR = 0.015  # the next performance will not have quite the same distance
_WORTH_ONE_ERROR = 0.2  # a step this far from the usual limit

_TAIL_SHARE = 0.05
_BACKGROUND_STEPS = 50  # 4 s of background count as one instance
_FEWEST_BACKGROUND_STEPS = 6
_OWN_OVERLAP = 0.5  # of a match and its repetition, as a share of their union
_FOREIGN_OVERLAP, _BACKGROUND_OVERLAP = 0.5, 0.9  # the share of a false match that lies there
_REVERSIBLE = 2.0  # times a gesture's own distance, within which another may be its reverse
_AGREEMENT = 0.6  # of the mean evidence: four repetitions in five


@dataclass(frozen=True)
class _Match:
    """A gesture's closest match within one repetition, or within a piece of background."""

    truth: str  # "" for background
    distance: float
    evidence: int


def with_limits(
    templates: Sequence[Template], lessons: Sequence[Lesson], method: Method
) -> list[Template]:
    tables = pack(templates, method.matching, pruned=False)
    owners = np.array([template.label for template in templates])
    matches: dict[str, list[_Match]] = defaultdict(list)
    if method.is_wu or any(_background_pieces(lesson) for lesson in lessons):
        for lesson in lessons:
            for label, match in _matches(lesson, kernels.trace(tables, lesson.frames), owners):
                matches[label].append(match)
    if not method.is_wu:
        return [replace(t, limit=_limit(t.label, matches[t.label])) for t in templates]
    orders = {label: _usual_order(label, found) for label, found in matches.items()}
    return [_with_wu_rules(template, matches[template.label], orders) for template in templates]


def margin(own: Sequence[float], foreign: Sequence[float]) -> float:
    """Wu's threshold: midway from the furthest 5 % of targets to the nearest 5 % of the others."""
    return (_furthest(own) + _nearest(foreign)) / 2


def _nearest(distances: Sequence[float]) -> float:
    return float(np.sort(distances)[: int(np.ceil(_TAIL_SHARE * len(distances)))].mean())


def _furthest(distances: Sequence[float]) -> float:
    return -_nearest([-distance for distance in distances])


def _limit(label: str, matches: Sequence[_Match]) -> float:
    """The one with the fewest errors. Other gestures have no say: they compete by merit."""
    own = [match.distance for match in matches if match.truth == label]
    background = [match.distance for match in matches if not match.truth]
    if not own or not background or _nearest(background) > _TELLING_BACKGROUND:
        return _USUAL_LIMIT
    limits = np.arange(*_LIMIT_RANGE, 0.005)[:, None]
    misses = expit((np.array(own) - limits) / _BLUR).sum(axis=1)
    false_events = expit((limits - np.array(background)) / _BLUR).sum(axis=1)
    strayed = np.abs(limits[:, 0] - _USUAL_LIMIT) / _WORTH_ONE_ERROR
    return float(limits[(misses + false_events + strayed).argmin(), 0])


def _usual_order(label: str, matches: Sequence[_Match]) -> int:
    """1 if the acceleration's peak nearly always comes before its valley, -1 if after, or 0."""
    mean = np.mean([match.evidence for match in matches if match.truth == label] or [0])
    return int(np.sign(mean)) if abs(mean) >= _AGREEMENT else 0


def _with_wu_rules(
    template: Template, matches: Sequence[_Match], orders: dict[str, int]
) -> Template:
    label, order = template.label, orders.get(template.label, 0)
    own = [match.distance for match in matches if match.truth == label] or [0.0]
    others = [match for match in matches if match.truth != label]
    is_reversible = order and any(
        orders.get(match.truth) == -order and match.distance < _REVERSIBLE * _furthest(own)
        for match in others
    )
    second_stage = order if is_reversible else 0
    foreign = [match.distance for match in others if match.evidence * second_stage >= 0]
    limit = margin(own, foreign or [1.0])  # rest is at 1
    return replace(template, limit=min(limit, MAX_LIMIT / ONE), second_stage=second_stage)


def _matches(
    lesson: Lesson, trace: kernels.Trace, owners: np.ndarray
) -> Iterator[tuple[str, _Match]]:
    places = [(span.label, span.first, span.last) for span in lesson.spans]
    for truth, first, last in places + _background_pieces(lesson):
        near = kernels.Trace(*(part[first : 2 * last - first + 1] for part in trace))
        inside, of_union = near.overlap(0, last - first)
        is_foreign = inside >= (_FOREIGN_OVERLAP if truth else _BACKGROUND_OVERLAP)
        counts = np.where(owners == truth, of_union >= _OWN_OVERLAP, is_foreign)
        distances = np.where(counts, near.distance, MAX_LIMIT)
        best_steps, best = distances.argmin(axis=0), distances.min(axis=0)
        for label in np.unique(owners).tolist():
            which = int(np.where(owners == label, best, MAX_LIMIT).argmin())
            if owners[which] == label and best[which] < MAX_LIMIT:
                evidence = near.evidence[best_steps[which], which]
                yield label, _Match(truth, best[which] / ONE, int(evidence))


def _background_pieces(lesson: Lesson) -> list[tuple[str, int, int]]:
    """Long runs are cut into pieces that overlap by half, so that no match falls between two."""
    edges = np.flatnonzero(np.diff(lesson.background, prepend=False, append=False)).tolist()
    return [
        ("", first, min(first + 2 * _BACKGROUND_STEPS, stop) - 1)
        for start, stop in zip(edges[::2], edges[1::2], strict=True)
        for first in range(start, stop - _FEWEST_BACKGROUND_STEPS + 1, _BACKGROUND_STEPS)
    ]
