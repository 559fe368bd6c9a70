"""The summary of everyday movement that ships with the package, and windows drawn from it.

It holds no recording: only the mean and spread of each feature in clusters of windows, each of
several people's, and how features vary together. `make built-in-model` writes it.
"""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from anywear.support.files import write_atomically

OTHER = "other"
PATH = Path(__file__).with_name("everyday.npz")
METHODS = ("levelled", "levelled-accel")
WINDOW_FRAMES = (50, 100)  # a model takes the nearer

_STEPS = {"means": 24, "spreads": 40, "loadings": 127}  # of a stored byte, in one unit
_LEAST_OWN_VARIANCE = 0.1


@dataclass(frozen=True)
class Summary:
    listing: np.ndarray  # (feature, 4), as in a model
    centres: np.ndarray  # (feature,) over all windows
    scales: np.ndarray
    means: np.ndarray  # (cluster, feature) standard scores
    spreads: np.ndarray
    loadings: np.ndarray  # (factor, feature): the correlations within any cluster
    kinds: np.ndarray  # (cluster,) of str: what its people were doing

    def of(self, features: Sequence[tuple[int, ...]]) -> tuple["Summary", np.ndarray]:
        """Cut down to those of these features that it knows, with their places among them."""
        listed = {tuple(feature): at for at, feature in enumerate(self.listing.tolist())}
        places = np.flatnonzero([feature in listed for feature in features])
        own = [listed[features[place]] for place in places.tolist()]
        known = Summary(
            self.listing[own], self.centres[own], self.scales[own],
            self.means[:, own], self.spreads[:, own], self.loadings[:, own], self.kinds,
        )  # fmt: skip
        return known, places

    def drawn(self, clusters: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """A window's features from each of these."""
        shared = rng.normal(size=(len(clusters), len(self.loadings))) @ self.loadings
        own = np.sqrt((1 - (self.loadings**2).sum(axis=0)).clip(0))
        deviations = shared + own * rng.normal(size=shared.shape)
        scores = self.means[clusters] + self.spreads[clusters] * deviations
        return self.centres + self.scales * scores

    def fit_of(self, features: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each window's likeliest cluster, and its distance from it. A member's is about one."""
        scores = (features - self.centres) / self.scales
        means, spreads, loadings = self.means, self.spreads, self.loadings
        own = (1 - (loadings**2).sum(axis=0)).clip(_LEAST_OWN_VARIANCE)
        # Woodbury's identity gives the distances without a feature-by-feature matrix.
        explained = np.linalg.cholesky(np.eye(len(loadings)) + loadings / own @ loadings.T)
        projection = np.linalg.solve(explained, loadings / own).T
        gaps = ((scores - mean) / spread for mean, spread in zip(means, spreads, strict=True))
        squares = np.array([gap**2 @ (1 / own) - ((gap @ projection) ** 2).sum(1) for gap in gaps])
        best = (squares.T + 2 * np.log(spreads).sum(axis=1)).argmin(axis=1)
        return best, np.sqrt(squares[best, np.arange(len(best))] / len(own))


@cache
def summary_for(method: str, length: int) -> Summary:
    nearest = min(WINDOW_FRAMES, key=lambda frames: abs(np.log(frames / length)))
    with np.load(PATH, allow_pickle=False) as stored:
        parts = {name: stored[f"{method} {nearest} {name}"] for name in Summary.__annotations__}
    return Summary(**parts | {name: parts[name] / steps for name, steps in _STEPS.items()})


def save_summaries(summaries: dict[tuple[str, int], Summary], path: Path = PATH) -> None:
    """By method and window length."""
    arrays = {}
    for (method, length), summary in summaries.items():
        for name, values in vars(summary).items():
            if name in _STEPS:
                values = np.rint(values * _STEPS[name]).clip(-127, 127).astype(np.int8)
            arrays[f"{method} {length} {name}"] = values
    np.savez_compressed(content := io.BytesIO(), **arrays)
    write_atomically(path, content.getvalue())
