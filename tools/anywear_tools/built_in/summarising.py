"""Sums the training sets up for `train --background`."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA

from anywear.chain.frames import WindowChain
from anywear.chain.transforms import TRANSFORMS
from anywear.recognisers.activity.everyday import METHODS, WINDOW_FRAMES, Summary
from anywear.recognisers.activity.pool import pool_for
from anywear_tools.built_in.building import labels_of
from anywear_tools.built_in.sources import Bout
from anywear_tools.built_in.windows import Windows, measure

# Each kind's number of clusters, which is also its weight, and its labels or activities.
_KINDS = {
    "walking": (16, ("walking",)),
    "stairs": (8, ("stairs_up", "stairs_down")),
    "running": (6, ("running",)),
    "rest": (6, ("still",)),
    "cycling": (3, ("cycling",)),
    "eating": (5, ("eating_soup", "eating_chips", "eating_pasta", "eating_sandwich", "drinking")),
    "desk work": (3, ("typing", "writing")),
    "brushing teeth": (2, ("brushing_teeth",)),
    "clapping": (2, ("clapping",)),
    "chores": (3, ("folding_clothes", "opening_door", "making_a_call")),
    "ball games": (3, ("playing_catch", "dribbling", "basketball")),
    "changing posture": (3, (
        "bending", "sitting_down", "standing_up", "sitting_down_and_getting_up",
        "lying_down_and_getting_up",
    )),
}  # fmt: skip
_LEAST_PEOPLE = 4  # in a cluster, so that it describes no one
_FACTORS = 24
_LEAST_SPREAD = 0.1
_EFFORT = 0.3


def summaries_of(bouts: Sequence[Bout], jobs: int = -1) -> dict[tuple[str, int], Summary]:
    chains = {
        (name, length): WindowChain(
            TRANSFORMS[name].module, length, pool_for(TRANSFORMS[name], length).listing
        )
        for name, length in product(METHODS, WINDOW_FRAMES)
    }
    tables = measure(bouts, list(chains.values()), _EFFORT, jobs)
    return {
        key: summarised(windows, chain.listing)
        for (key, chain), windows in zip(chains.items(), tables, strict=True)
    }


def summarised(windows: Windows, listing: bytes) -> Summary:
    """Of real people's windows. A simulated shank is kept: it is how most shanks are known."""
    windows = windows.at((windows.activities != "") | (windows.places == "shank"))
    centres, scales = windows.features.mean(axis=0), windows.features.std(axis=0) + 1
    scores, labels = ((windows.features - centres) / scales).astype(np.float32), labels_of(windows)
    kinds, clusters = [], []
    names = np.where(labels == "other", windows.activities, labels)
    for kind, (count, own_names) in _KINDS.items():
        rows = np.flatnonzero(np.isin(names, own_names))
        if len(rows) < count:  # its set was not given
            continue
        owners = KMeans(count, n_init=1, random_state=0).fit_predict(scores[rows])
        for members in (rows[owners == owner] for owner in range(count)):
            people = set(windows.people[members])
            if len(people) >= _LEAST_PEOPLE or people == {""}:
                kinds.append(kind)
                clusters.append(scores[members])
    means = np.array([members.mean(axis=0) for members in clusters])
    spreads = np.array([members.std(axis=0) for members in clusters]).clip(_LEAST_SPREAD)
    within = np.vstack([(own - own.mean(axis=0)) / spreads[at] for at, own in enumerate(clusters)])
    factors = PCA(_FACTORS, random_state=0).fit(within)
    return Summary(
        np.frombuffer(listing, np.uint8).reshape(-1, 4),
        centres.round().astype(np.int16),
        scales.round().astype(np.int16),
        means,
        spreads,
        factors.components_ * np.sqrt(factors.explained_variance_)[:, None],
        np.array(kinds),
    )
