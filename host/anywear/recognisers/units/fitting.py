"""Fits the linear discriminants that an arrangement of units needs."""

import numpy as np

from anywear.classifiers.catalogue.lda import LinearDiscriminant
from anywear.classifiers.standard_scores import StandardScores
from anywear.recognisers.recogniser import Fitted
from anywear.recognisers.units.examples import UnitsLesson
from anywear.recognisers.units.heads import FLOAT
from anywear.support.errors import AnywearError

_NEVER = -1e30  # the bias of a class that training lacked


def fit_tables(alone: Fitted, lesson: UnitsLesson) -> Fitted:
    """`alone` is the activity model for one board."""
    arrangement, plan = lesson.arrangement, lesson.alone.plan
    facts = alone.facts | {"units": arrangement.name, "positions": list(lesson.positions)}
    if arrangement.name == "scheme-1":  # which is just that model
        return Fitted(alone.tables, facts)
    tables = {
        "arrangement": arrangement.name.encode(),
        "labels": "\n".join(plan.labels).encode(),
        "positions": "\n".join(lesson.positions).encode(),
        "features": plan.pool.listing,
    }
    if roles := arrangement.stored_roles:
        if len(lesson.classes):
            taught = arrangement.lessons(lesson.features, lesson.classes, lesson.places)
            tables |= {role: _head(rows, classes, roles[role]) for role, rows, classes in taught}
        if not set(roles) <= set(tables):
            raise AnywearError("A position has nothing left to train on. Record more takes of it.")
    return Fitted(alone.tables | {f"units.{name}": table for name, table in tables.items()}, facts)


def _head(rows: np.ndarray, classes: np.ndarray, class_count: int) -> bytes:
    scaler, rows = StandardScores(), rows.astype(np.float32)
    linear = LinearDiscriminant().fit(scaler.fit_transform(rows), classes)
    weights, biases = np.zeros((class_count, rows.shape[1])), np.full(class_count, _NEVER)
    weights[linear.classes_], biases[linear.classes_] = linear.coef_, linear.intercept_
    parts = scaler.mean_, scaler.gain_, weights.ravel(), biases
    return np.concatenate(parts).astype(FLOAT).tobytes()
