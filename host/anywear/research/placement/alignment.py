"""Estimates how the sensor is turned on its segment."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.transform import Rotation

from anywear.research.placement import two_step, wahba
from anywear.research.placement.location import locate
from anywear.research.placement.matching import Match, fit, is_mirrored
from anywear.research.placement.mounting import Mounting
from anywear.research.placement.skeleton import SEGMENTS
from anywear.research.placement.views import View, views_of
from anywear.support.errors import AnywearError

METHODS = ("fit", "search")

_HANGING_POWER = 4  # a limb's twist is unseen, and is most nearly the same whenever it hangs
_NOISE = 0.02


def align(matches: Sequence[Match], segment: str | None = None, method: str = "fit") -> Mounting:
    """Without `segment`, it is located first."""
    segment = segment or _located(matches)
    mirrored = bool(matches) and is_mirrored(matches)
    views = [v for found in matches for v in views_of(found, SEGMENTS.index(segment), mirrored)]
    if not views:
        raise AnywearError(
            f"The camera never saw the {segment} turn while both shoulders or both hips were in "
            "view. Let the limb hang, raise it and lower it, a few times."
        )
    if method == "search" and any(view.felt.attitude is None for view in views):
        raise AnywearError("The searches need a gyroscope. Leave out --method search.")
    profiles = np.array([two_step.search(v) if method == "search" else _profile(v) for v in views])
    matrix = wahba.best_rotation(profiles.sum(axis=0))
    angles = Rotation.from_matrix(wahba.best_rotation(profiles) @ matrix.T).magnitude()
    weights = np.linalg.norm(profiles, axis=(1, 2)) + 1e-12
    spread = float(np.degrees(np.sqrt(np.average(angles**2, weights=weights))))
    return Mounting(segment, matrix, len(views), spread)


def _located(matches: Sequence[Match]) -> str:
    location = locate(matches)
    if location.segment is None:
        raise AnywearError(
            f"The motion seen cannot decide which segment carries the sensor. {location.doubt} "
            "Or name it with --segment."
        )
    return location.segment


def _profile(view: View) -> np.ndarray:
    """One window's share of the least-squares fit from the sensor's axes to the segment's."""
    felt, to_segment = view.felt, view.frames.swapaxes(1, 2)
    weights = wahba.gravity_weights(felt.force[view.rows])
    if felt.attitude is None:
        expected = np.einsum("nij,nj->ni", to_segment, view.force)
        return wahba.profile(expected, felt.force[view.rows], weights)
    found = fit(felt, view.rows, view.direction, view.force, weights)
    mountings = to_segment @ found.frame @ felt.attitude[view.rows]
    hanging = ((1 + view.direction[:, 1]) / 2) ** _HANGING_POWER
    # The heading between the two frames shows only in how far the segment sways sideways.
    sway = view.direction[:, ::2].var(axis=0).sum()
    trust = sway / (sway + _NOISE) / (found.residuals.mean() + _NOISE)
    return trust * np.einsum("n,nij->ij", weights * hanging, mountings)
