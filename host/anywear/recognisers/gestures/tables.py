"""Templates, and the tables in which the board gets them."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from anywear.recognisers.tables import Tables
from anywear_core.gestures import AT_REST, LANE_BITS, LANES

MODULE = "gestures.recogniser"
INVARIANTS, TOTAL_ANGLE = "gestures.invariants", "gestures.total_angle"

ROW_INTS = 7
POINTS, LABEL, SCALE, LIMIT, SECOND_STAGE, HEAD_START, ALLOWANCE = range(ROW_INTS)

ONE = 1024  # Q10: distances
MAX_GESTURES = 64
MIN_POINTS, MAX_POINTS = 4, 150  # 0.3 to 12 s
MAX_SPAN = 255
MAX_LIMIT = 4 * ONE
NO_PRUNING = 1 << 20  # a head start that no match can use up

_SHIFTS = LANE_BITS * np.arange(LANES)


@dataclass(frozen=True, eq=False)
class Template:
    label: str
    points: np.ndarray  # (point, SERIES), each 0 to 255
    wild: np.ndarray  # (point,) True where anything matches
    limit: float = MAX_LIMIT / ONE  # the greatest distance that counts as a match
    second_stage: int = 0  # the evidence that a match must show, or 0

    @property
    def sizes(self) -> np.ndarray:
        """Each point's distance from rest, over four; 0 for a wildcard."""
        sizes = np.rint(np.abs(self.points - AT_REST).sum(axis=1) / 4).clip(1, 255)
        return np.where(self.wild, 0, sizes).astype(int)


@dataclass(frozen=True)
class Matching:
    """How a method compares the stream with its templates."""

    series: str  # the module in `anywear_core`
    warp_cost: int  # of each step that repeats a point; a point that shares a step costs double
    worthless: float  # the distance at which a match has no merit; above every limit
    head_start: float | None  # the share of its limit that a match may spend early; None: all


def pack(templates: Sequence[Template], matching: Matching, pruned: bool = True) -> Tables:
    names = sorted({template.label for template in templates})
    rows, points = array("i"), []
    for template in templates:
        sizes, limit = template.sizes, max(round(template.limit * ONE), 1)
        scale = 4 * int(sizes.sum())
        head_start, allowance = NO_PRUNING, 0
        if pruned and matching.head_start is not None:
            head_start, allowance = round(matching.head_start * template.limit * scale), limit
        which = names.index(template.label)
        rows.extend([len(sizes), which, scale, limit, template.second_stage, head_start, allowance])
        points.append(np.column_stack([np.rint(template.points), sizes]))
    longest, cells = max(map(len, points)), sum(map(len, points))
    span = min(2 * longest + 10, MAX_SPAN)
    settings = [len(templates), span, matching.warp_cost, cells, round(matching.worthless * ONE)]
    return {
        "gestures.labels": "\n".join(names).encode(),
        "gestures.series": matching.series.encode(),
        "gestures.settings": array("i", settings),
        "gestures.rows": rows,
        "gestures.points": array("i", into_lanes(np.vstack(points)).ravel().tolist()),
    }


def into_lanes(values: np.ndarray) -> np.ndarray:
    """(n, 12) values of 0 to 255 as (n, 4) ints."""
    return (values.astype(int).reshape(len(values), -1, LANES) << _SHIFTS).sum(axis=2)


def out_of_lanes(ints: np.ndarray) -> np.ndarray:
    return (ints[:, :, None] >> _SHIFTS & 255).reshape(len(ints), -1)
