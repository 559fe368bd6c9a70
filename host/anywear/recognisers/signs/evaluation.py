"""Cross-validates sign models. All that is fitted or selected sees the training folds only."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.metrics import f1_score, recall_score
from sklearn.model_selection import GroupKFold, StratifiedKFold

from anywear.recognisers.recogniser import Tables
from anywear.recognisers.signs.pool import features_in
from anywear.recognisers.signs.recognition import cuts_of, scores_of
from anywear.recognisers.signs.repetitions import Corpus
from anywear.recognisers.signs.training import SignRecipe, fit_tables, longest_of
from anywear.support import feedback
from anywear.support.errors import AnywearError

DEFAULT_FOLDS = 10

Folds = list[tuple[np.ndarray, np.ndarray]]  # the rows to train on, and those to test

_MISSED = -1
_NO_SCORE = -(1 << 15)


@dataclass(frozen=True)
class Scored:
    """Each repetition, as the board's arithmetic scores it in the fold that held it out."""

    corpus: Corpus
    fold_count: int
    scores: np.ndarray  # (repetition, label) Q7
    is_found: np.ndarray  # by the segmenter; one that it misses counts as wrong
    muscle_features: float  # among those chosen, on average

    def figures(self) -> dict[str, Any]:
        truth, labels = self.corpus.classes, self.corpus.labels
        given = np.where(self.is_found, self.scores.argmax(axis=1), _MISSED)
        each = {"labels": range(len(labels)), "zero_division": 0}
        recalls = recall_score(truth, given, average=None, **each).round(4)
        return {
            "accuracy": round(float(np.mean(given == truth)), 4),
            "macro_f1": round(float(f1_score(truth, given, average="macro", **each)), 4),
            "repetitions": len(truth),
            "folds": self.fold_count,
            "missed": int((~self.is_found).sum()),
            "emg_features": round(self.muscle_features, 1),
            "recall": dict(zip(labels, recalls.tolist(), strict=True)),
        }


def repetition_folds(corpus: Corpus, count: int = DEFAULT_FOLDS) -> Folds:
    """As many as asked for, or as the rarest sign allows."""
    if count < 2:
        raise AnywearError("Cross-validation needs at least 2 folds.")
    classes = corpus.classes
    count = min(count, int(np.bincount(classes).min()))
    return list(StratifiedKFold(count, shuffle=True, random_state=0).split(classes, classes))


def signer_folds(corpus: Corpus) -> Folds:
    """Empty unless there are several signers, and each one's signs were made by others too."""
    people, classes = [repetition.person for repetition in corpus.repetitions], corpus.classes
    count = min(len(set(people)), DEFAULT_FOLDS)
    folds = list(GroupKFold(count).split(classes, groups=people)) if count > 1 else []
    return folds if all(set(classes[known]) == set(classes) for known, _ in folds) else []


def cross_validate(corpus: Corpus, recipe: SignRecipe, folds: Folds) -> Scored:
    scores = np.full((len(corpus.repetitions), len(corpus.labels)), _NO_SCORE, np.int32)
    is_found, muscle_counts = np.zeros(len(scores), bool), []
    for known, held_out in feedback.progress(folds, f"Validating ({recipe.sensors})", len(folds)):
        tables = fit_tables(corpus.rows(known), recipe)
        muscle_counts.append(sum(f.is_muscle for f in features_in(tables["signs.features"])))
        for row, own in _scored(tables, corpus, held_out):
            scores[row], is_found[row] = own, True
    return Scored(corpus, len(folds), scores, is_found, float(np.mean(muscle_counts)))


def _scored(tables: Tables, corpus: Corpus, rows: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
    columns = [corpus.pool.index(feature) for feature in features_in(tables["signs.features"])]
    for row in rows:
        repetition = corpus.repetitions[row]
        if cuts := cuts_of(tables, repetition.signals):
            values = repetition.features(longest_of(cuts, repetition.signals.whole))[None, columns]
            yield row, scores_of(tables, values)[0]
