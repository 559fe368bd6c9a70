"""From a gesture's repetitions to its templates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from anywear.recognisers.gestures import alignment
from anywear.recognisers.gestures.kernels import LEAD_STEPS, series_since
from anywear.recognisers.gestures.lessons import Lesson, Span
from anywear.recognisers.gestures.methods import Method
from anywear.recognisers.gestures.pace import at_pace
from anywear.recognisers.gestures.tables import MAX_POINTS, MIN_POINTS, Template
from anywear.recognisers.gestures.wildcards import inconsistent
from anywear_core.gestures import FRAMES_PER_STEP

_MOST_COMPARED = 48  # performances of one gesture; the work grows with their square
_PACES = (0.75, 1.0, 1.33)
_PEOPLE_WHO_VARY = 3  # so many differ in pace by themselves


def series_of(lesson: Lesson, span: Span, method: Method, pace: float = 1.0) -> np.ndarray:
    """(step, SERIES): a repetition as the board would see it."""
    lead = min(span.first, LEAD_STEPS)
    frames = lesson.frames[
        (span.first - lead) * FRAMES_PER_STEP : (span.last + 1) * FRAMES_PER_STEP
    ]
    if pace != 1:
        frames, lead = at_pace(frames, pace), round(lead / pace)
    return series_since(method.matching.series, frames, lead).astype(float)


@dataclass(frozen=True, eq=False)
class Gesture:
    label: str
    examples: Sequence[tuple[Lesson, Span]]
    method: Method

    def templates(self, count: int) -> list[Template]:
        """Wu's medoid; or the averages of at most `count` groups of like performances."""
        series, warp_cost = self._performances, self.method.matching.warp_cost
        groups = np.zeros(len(series), int)
        if count > 1 and len(series) > 1:
            groups = fcluster(linkage(squareform(self._distances), "ward"), count, "maxclust")
        made = []
        for group in np.unique(groups):
            members = np.flatnonzero(groups == group)
            central = members[alignment.medoid(self._distances[np.ix_(members, members)])]
            points, others = series[central], [series[i] for i in members if i != central]
            if not self.method.is_wu:
                others = [series[i] for i in members]
                points = alignment.average(others, points, warp_cost)
            wild = inconsistent(points, others, self.method)
            made.append(Template(self.label, points, wild))
        return made

    @cached_property
    def spread(self) -> float:
        """How much the performances differ."""
        return float(self._distances.mean())

    @cached_property
    def _performances(self) -> list[np.ndarray]:
        """The repetitions; and where few people taught them, slower and faster copies too."""
        people = {lesson.stretch.person for lesson, _ in self.examples}
        paces = (1.0,) if self.method.is_wu or len(people) >= _PEOPLE_WHO_VARY else _PACES
        chosen = evenly(self.examples, _MOST_COMPARED // len(paces))
        played = [series_of(*example, self.method, pace) for example in chosen for pace in paces]
        return [series for series in played if MIN_POINTS <= len(series) <= MAX_POINTS]

    @cached_property
    def _distances(self) -> np.ndarray:
        return alignment.distances(self._performances, self.method.matching.warp_cost)


def evenly(examples: Sequence[tuple[Lesson, Span]], most: int) -> list[tuple[Lesson, Span]]:
    picks = np.linspace(0, len(examples) - 1, min(most, len(examples)))
    return [examples[round(pick)] for pick in picks]
