"""Finds the labelled repetitions of each sign in a set of recordings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from anywear.recognisers.matching import Trial
from anywear.recognisers.recogniser import Examples
from anywear.recognisers.signs.checks import MAX_SIGNS, MAX_WINDOWS
from anywear.recognisers.signs.pool import Feature, listing_of, pool_of
from anywear.recognisers.signs.sampling import Sampling
from anywear.recognisers.signs.signals import Cut, Signals
from anywear.recognisers.tables import refuse_bad_labels
from anywear.recordings.folds import Item
from anywear.recordings.recording import Recording
from anywear.support import feedback
from anywear.support.errors import AnywearError
from anywear_core.signs.segmenter import ONSET_WINDOWS

LEAST_REPETITIONS = 3
MAX_REPETITIONS = 50_000

_MARGIN_WINDOWS = 3  # of rest, kept around a sign that is cut out of a longer span
_LEAST_SECONDS = Cut(0, ONSET_WINDOWS).seconds[1]


@dataclass(frozen=True, eq=False)
class Repetition:
    label: str
    recording: Recording  # of this repetition alone
    signals: Signals
    listing: bytes  # of the whole pool
    _measured: dict[Cut, np.ndarray] = field(default_factory=dict)

    @property
    def start(self) -> float:
        return float(self.recording.time[0])

    @property
    def end(self) -> float:
        return float(self.recording.time[-1])

    @cached_property
    def sustained_level(self) -> int:
        """The highest that it holds for as long as the segmenter needs."""
        return int(sliding_window_view(self.signals.levels, ONSET_WINDOWS).min(axis=1).max())

    def features(self, cut: Cut) -> np.ndarray:
        """Every fold asks for much the same cuts."""
        if cut not in self._measured:
            self._measured[cut] = self.signals.features(cut, self.listing)
        return self._measured[cut]


@dataclass
class Corpus(Examples):
    repetitions: Sequence[Repetition]
    sampling: Sampling
    pool: Sequence[Feature]
    notes: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.items = [Item(r.recording.person, r, frozenset({r.label})) for r in self.repetitions]

    @property
    def labels(self) -> list[str]:
        return sorted({repetition.label for repetition in self.repetitions})

    @property
    def classes(self) -> np.ndarray:
        return np.unique([each.label for each in self.repetitions], return_inverse=True)[1]

    def lesson(self, kept: np.ndarray) -> "Corpus":
        return replace(self, repetitions=list(compress(self.repetitions, kept)))

    def trials(self, held: np.ndarray) -> list[Trial]:
        return [Trial((each.recording,), (), [each]) for each in compress(self.repetitions, held)]


def gather(recordings: Sequence[Recording]) -> Corpus:
    """A labelled span of up to 4 s is one repetition. A longer one is segmented into several."""
    labelled = [recording for recording in recordings if any(recording.spans())]
    if not labelled:
        raise AnywearError(
            "These recordings hold no labels. Name the files DATA/PERSON/SIGN.NUMBER.csv, or "
            "give them a `label` column."
        )
    sampling = Sampling.of(labelled)
    has_gyro = all(recording.gyro is not None for recording in labelled)
    pool = pool_of(sampling.channels, has_gyro)
    listing, repetitions, unusable = listing_of(pool), [], Counter[str]()
    for recording in feedback.progress(labelled, "Reading signs", len(labelled)):
        for label, rows in recording.spans():
            found = list(_signs_in(recording.rows(rows), sampling))
            repetitions += [Repetition(label, part, signals, listing) for part, signals in found]
            unusable[label] += not found
        if len(repetitions) > MAX_REPETITIONS:
            raise AnywearError(f"There are over {MAX_REPETITIONS:,} signs here. Use fewer files.")
    counts = Counter(repetition.label for repetition in repetitions)
    _check_labels({label: counts[label] for label in unusable})
    notes = [] if has_gyro else ["Some recordings have no gyroscope, so the model uses none."]
    if unusable.total():
        notes.append(
            f"Left out {unusable.total()} labelled spans that last under {_LEAST_SECONDS:g} s, "
            "or are long and show no burst of muscle activity."
        )
    return Corpus(repetitions, sampling, pool, tuple(notes))


def _signs_in(span: Recording, sampling: Sampling) -> Iterator[tuple[Recording, Signals]]:
    if span.duration < _LEAST_SECONDS or span.emg is None or len(span.emg.time) < 2:
        return
    for stretch in span.stretches():
        signals = Signals.of(stretch, sampling)
        if len(signals.levels) > MAX_WINDOWS:
            for first, windows in signals.untrained_cuts():
                margin = min(_MARGIN_WINDOWS, (MAX_WINDOWS - windows) // 2)
                seconds = np.array(Cut(first - margin, windows + 2 * margin).seconds)
                rows = slice(*stretch.time.searchsorted(stretch.time[0] + seconds))
                yield stretch.rows(rows), signals.part(first - margin, first + windows + margin)
        elif len(signals.levels) >= ONSET_WINDOWS:
            yield stretch, signals


def _check_labels(counts: dict[str, int]) -> None:
    if not 2 <= len(counts) <= MAX_SIGNS:
        raise AnywearError(
            f"A model takes from 2 to {MAX_SIGNS} signs, and these recordings hold {len(counts)}."
        )
    refuse_bad_labels(counts)
    for label, count in counts.items():
        if count < LEAST_REPETITIONS:
            raise AnywearError(
                f"The sign {label!r} was found {count} times, and training needs "
                f"{LEAST_REPETITIONS} (20 is better). Make each last {_LEAST_SECONDS:g} to 4 s and "
                "relax the hand in between. If these are activities, remove the EMG columns."
            )
