"""One segment's windows of motion, in which the sensor's mounting can be measured.

A segment's frame is the trunk's (x left, y up, z forward), swung the shortest way until y points
along the segment, towards the trunk. For a limb that hangs, the two frames are the same.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.research.placement.matching import MIRROR, Match, windows_of
from anywear.research.placement.motion import UP, Felt, unit

_LEAST_SAMPLES = 20
_LEAST_DISTANCE = 0.1  # Wu's μ, tr(I - R): a turn of 18°


@dataclass(frozen=True, eq=False)
class View:
    felt: Felt
    rows: np.ndarray  # of `felt`
    direction: np.ndarray  # (n, 3) in right-handed camera axes, like the next two
    force: np.ndarray
    trunk: np.ndarray  # (n, 3, 3) trunk to camera

    @property
    def frames(self) -> np.ndarray:
        """(n, 3, 3) segment to camera."""
        return swing(UP, self.direction) @ self.trunk

    @property
    def lowest(self) -> int:
        """The sample at which the segment comes nearest to hanging."""
        return int(self.direction[:, 1].argmax())


def views_of(found: Match, segment: int, mirrored: bool) -> Iterator[View]:
    """The windows in which the segment and the trunk were tracked, and the segment turned."""
    seen, lag, side = found.seen, found.lags[int(mirrored), segment], MIRROR if mirrored else 1
    usable = np.flatnonzero(seen.tracked[segment] & np.isfinite(seen.leftward[:, 0]))
    for window in windows_of(found.felt):
        rows = window[np.isin(window + lag, usable)]
        if len(rows) < _LEAST_SAMPLES:
            continue
        left = seen.leftward[rows + lag] * side
        trunk = np.stack([left, np.broadcast_to(UP, left.shape), np.cross(left, UP)], axis=-1)
        direction, force = (
            each[segment, rows + lag] * side for each in (seen.direction, seen.force)
        )
        view = View(found.felt, rows, direction, force, trunk)
        if 2 - 2 * (direction @ direction[view.lowest]).min() >= _LEAST_DISTANCE:
            yield view


def swing(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The shortest rotations from unit vectors to unit vectors."""
    axis = np.cross(start, end)
    angle = np.arctan2(np.linalg.norm(axis, axis=-1), (start * end).sum(axis=-1))
    axis = unit(axis + np.array([1e-9, 0, 0]))  # opposite vectors have no axis of their own
    return Rotation.from_rotvec(axis * angle[..., None]).as_matrix()
