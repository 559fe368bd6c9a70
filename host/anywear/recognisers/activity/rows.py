"""The rows of the examples that one model learns from, and their inner fold."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from anywear.classifiers.sample import Sample
from anywear.recognisers.activity.measuring import FeatureTable
from anywear.recordings.recording import Recording


@dataclass(frozen=True)
class Origins:
    """Whose each recording is, and where it was worn, as indices."""

    people: np.ndarray
    positions: np.ndarray

    @classmethod
    def of(cls, recordings: Sequence[Recording]) -> "Origins":
        people = np.unique([each.person for each in recordings], return_inverse=True)[1]
        positions = np.unique([each.position for each in recordings], return_inverse=True)[1]
        return cls(people, positions)


@dataclass(frozen=True)
class Rows:
    """Row numbers stand in for the features, of which few are ever copied."""

    numbers: np.ndarray
    classes: np.ndarray
    positions: np.ndarray
    is_fitted: np.ndarray  # in the inner fold
    is_held: np.ndarray
    is_mirrored: np.ndarray

    def at(self, selection: np.ndarray) -> "Rows":
        return Rows(*(column[selection] for column in vars(self).values()))

    def drawn(self, count: int, rng: np.random.Generator) -> "Rows":
        places = Sample(np.arange(len(self.numbers)), self.classes, self.positions)
        return self.at(places.drawn(count, rng).scaled)

    def with_mirror_images(self) -> "Rows":
        """None of the images is held out."""
        twice = self.at(np.tile(np.arange(len(self.numbers)), 2))
        is_image = np.arange(len(twice.numbers)) >= len(self.numbers)
        return replace(twice, is_held=twice.is_held & ~is_image, is_mirrored=is_image)

    def sample(self, examples: FeatureTable, columns: np.ndarray, signs: np.ndarray) -> Sample:
        """With unscaled features."""
        features = examples.features[np.ix_(self.numbers, columns)]
        features[self.is_mirrored] *= signs[columns]
        return Sample(features, self.classes, self.positions)


def rows_of(
    examples: FeatureTable, numbers: np.ndarray, origins: Origins, window_seconds: float
) -> Rows:
    """Classes are renumbered from 0. A quarter of the people is held, or else of the time."""
    classes = np.unique(examples.classes[numbers], return_inverse=True)[1]
    recordings = examples.recordings[numbers]
    people, person = np.unique(origins.people[recordings], return_inverse=True)
    if len(people) > 2:
        held = person % 4 == 2
        fitted = ~held
    else:
        longest = examples.seconds.max() + 2 * window_seconds
        moments = recordings * longest + examples.seconds[numbers]
        by_class = (moments[classes == label] for label in range(classes.max() + 1))
        cuts = np.array([np.quantile(own, 0.75, method="lower") for own in by_class])[classes]
        held, fitted = moments >= cuts, moments < cuts - window_seconds
    unfitted = ~np.isin(classes, classes[fitted])
    positions = origins.positions[recordings]
    return Rows(numbers, classes, positions, fitted | unfitted, held & ~unfitted, held & False)
