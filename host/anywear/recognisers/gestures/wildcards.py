"""Wu's algorithm 6.1: the stretches of a template in which its repetitions disagree."""

from collections.abc import Sequence

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from anywear.recognisers.gestures.alignment import align
from anywear.recognisers.gestures.methods import Method
from anywear_core.gestures import AT_REST

# The paper gives neither α nor a rule for cutting the tree.
_ALPHA = (
    1.0  # with distances as shares of the mean point's size, and places as shares of the length
)
_CLUSTERS = 5
_LEAST_CONTRAST = 2.5  # of an inconsistent cluster's distance to that of the consistent points
_FEWEST_POINTS = 4
_FIXED_ENDS = 3  # points: a match needs a definite start and end
_LARGEST_SHARE = 0.5


def inconsistent(beacon: np.ndarray, others: Sequence[np.ndarray], method: Method) -> np.ndarray:
    """True for each of the beacon's points that should match anything."""
    count = len(beacon)
    wild = np.zeros(count, bool)
    if method.wildcards is None or not others or count < _FEWEST_POINTS + 2 * _FIXED_ENDS:
        return wild
    warp_cost = method.matching.warp_cost
    size = max(np.abs(beacon - AT_REST).sum(axis=1).mean(), 1)
    gaps = np.mean([_point_distances(beacon, one, warp_cost) for one in others], axis=0) / size
    places = np.sqrt(_ALPHA) * np.arange(count) / count
    tree = linkage(np.column_stack([gaps, places]), "average", "sqeuclidean")  # (6.7)
    clusters = fcluster(tree, _CLUSTERS, "maxclust")
    bar = max(method.wildcards, _LEAST_CONTRAST * np.quantile(gaps, 0.25))
    for cluster in np.unique(clusters):
        wild[clusters == cluster] = gaps[clusters == cluster].mean() > bar
    wild[:_FIXED_ENDS] = wild[-_FIXED_ENDS:] = False
    for run in np.split(wild, np.flatnonzero(np.diff(wild)) + 1):
        if len(run) < _FEWEST_POINTS:
            run[:] = False
    return wild if wild.mean() <= _LARGEST_SHARE else np.zeros(count, bool)


def _point_distances(beacon: np.ndarray, other: np.ndarray, warp_cost: float) -> np.ndarray:
    """From each of the beacon's points to the first sample that is warped onto it, for (6.6)."""
    ours, theirs = align(beacon, other, warp_cost)[1].T
    return np.abs(beacon - other[theirs[np.diff(ours, prepend=-1) > 0]]).sum(axis=1)
