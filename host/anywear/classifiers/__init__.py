"""Classifiers by name: as published for `compare`, and fitted to a budget for the board.

Each is one module of `catalogue`, named like it, with:

    SUMMARY                         a line for `anywear methods`
    published(class_count)          an unfitted scikit-learn estimator, with the papers' settings
    ON_BOARD, fit(sample, room, rng)    if it deploys: how it is made to fit, and the fitting
    MODULE, check, instructions     if it has a kernel of its own, rather than one of `export`'s
"""

import importlib
import pkgutil
import warnings
from itertools import chain
from typing import Any

import numpy as np

from anywear.classifiers import catalogue
from anywear.classifiers.export import dense, forest, verify
from anywear.classifiers.packed import Fitted, Packed
from anywear.classifiers.sample import Sample
from anywear.support.errors import AnywearError
from anywear.support.names import listed

CLASSIFIERS = [each.name.replace("_", "-") for each in pkgutil.iter_modules(catalogue.__path__)]
_ALIASES = {"bdm": "qda", "bayes": "qda", "ldc": "lda", "k-nn": "knn", "rf": "forest"}
_VERIFIED_ROWS = 2000


def classifier_name(name: str) -> str:
    return listed(CLASSIFIERS, _ALIASES.get(name.lower(), name), "classifier")


def find_classifier(name: str) -> Any:
    """Its module, imported late so that loading a model does not wait for scikit-learn."""
    module = classifier_name(name).replace("-", "_")
    return importlib.import_module(f"{catalogue.__name__}.{module}")


def deployable_classifier(name: str) -> str:
    if not hasattr(find_classifier(name), "fit"):
        others = ", ".join(each for each in CLASSIFIERS if hasattr(find_classifier(each), "fit"))
        raise AnywearError(
            f"The {classifier_name(name)} classifier does not fit a board. Score it with "
            f"`anywear compare`, or train one of: {others}."
        )
    return classifier_name(name)


def fit_classifier(name: str, sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    """The estimator and its packing, which may exceed `room` bytes if no smaller one exists."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # of convergence
        return find_classifier(deployable_classifier(name)).fit(sample, room, rng)


def fit_for_board(
    name: str, sample: Sample, room: int, rng: np.random.Generator
) -> tuple[Packed, float]:
    """Within `room` bytes and verified, with the share of rows on which scikit-learn agrees."""
    estimator, packed = fit_classifier(name, sample, room, rng)
    if packed.size > room:
        raise AnywearError(
            f"The {name} classifier needs {packed.size:,} bytes, and the budget leaves it "
            f"{max(room, 0):,}. Raise --budget, or choose another --classifier."
        )
    return packed, verify(estimator, packed, sample.drawn(_VERIFIED_ROWS, rng).scaled)


def check_classifier(packed: Packed, feature_count: int) -> None:
    """Raise ValueError unless the tables keep their kernel within its buffers."""
    _packing_of(packed).check(packed.layout, packed.weights, feature_count, packed.class_count)


def classifier_instructions(packed: Packed) -> int:
    """On a Cortex-M0, for one row of features."""
    return int(_packing_of(packed).instructions(packed.layout, packed.weights))


def _packing_of(packed: Packed) -> Any:
    for module in chain((dense, forest), map(find_classifier, CLASSIFIERS)):
        if getattr(module, "MODULE", None) == packed.module:
            return module
    raise ValueError("something is wrong with its classifier")
