"""The papers' classifiers by name: as published for `compare`, and packed for the board."""

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from anywear.support.errors import AnywearError
from anywear.support.names import named

if TYPE_CHECKING:
    import numpy as np

    from anywear.classifiers.packed import Packed


@dataclass(frozen=True)
class Classifier:
    name: str
    summary: str
    on_board: str = ""  # how it is made to fit; empty if it runs on the host only

    def build(self, class_count: int) -> Any:
        """An unfitted scikit-learn estimator with the published settings."""
        return self._find("published")(class_count)

    def fit(
        self, features: "np.ndarray", classes: "np.ndarray", budget_bytes: int
    ) -> "tuple[Any, Packed]":
        """For the board: features are Q7 standard scores / 128, and classes count from 0."""
        estimator, packed = self._find("deployed")(features, classes, budget_bytes)
        if packed.size > budget_bytes:
            raise AnywearError(
                f"The {self.name} classifier needs {packed.size:,} bytes, and the budget leaves "
                f"it {budget_bytes:,}. Raise --budget, or choose another --classifier."
            )
        return estimator, packed

    def _find(self, module: str) -> Any:
        """Imported late, so that listing the names does not wait for scikit-learn."""
        return getattr(importlib.import_module(f"{__name__}.{module}"), self.name.replace("-", "_"))


TRAINING_OWN = ("logistic", "mlp", "forest")  # `anywear.training` fits these to a budget itself

CLASSIFIERS = {
    classifier.name: classifier
    for classifier in (
        Classifier("logistic", "Logistic regression", "8-bit weights"),
        Classifier("svm", "Support vector machine, Gaussian kernel", "a reduced set of points"),
        Classifier("linear-svm", "Linear support vector machine", "8-bit weights"),
        Classifier("ann", "Yurtman's neural network, one sigmoid layer", "with rectifiers"),
        Classifier("mlp", "Perneel's neural network, 100 rectifiers", "as wide as fits"),
        Classifier("deep-mlp", "Perneel's network for raw windows, three layers"),
        Classifier("qda", "Bayesian decision making (quadratic)", "the leading features"),
        Classifier("lda", "Linear discriminant", "8-bit weights"),
        Classifier("knn", "Seven nearest neighbours", "cluster centres"),
        Classifier("forest", "Random forest of 100 trees", "as large as fits"),
        Classifier("tree", "Decision tree", "as large as fits"),
        Classifier("naive-bayes", "Gaussian naive Bayes", "8-bit weights"),
        Classifier("omp", "Orthogonal matching pursuit"),
    )
}

_ALIASES = {"bdm": "qda", "bayes": "qda", "ldc": "lda", "k-nn": "knn", "rf": "forest"}


def find_classifier(name: str) -> Classifier:
    return named(CLASSIFIERS, _ALIASES.get(name.lower(), name), "classifier")


def deployable_classifier(name: str) -> Classifier:
    classifier = find_classifier(name)
    if not classifier.on_board:
        others = ", ".join(other.name for other in CLASSIFIERS.values() if other.on_board)
        raise AnywearError(
            f"The {classifier.name} classifier does not fit a board. Score it with "
            f"`anywear compare`, or train one of: {others}."
        )
    return classifier


def check_packed(
    module: str, layout: Sequence[int], weights: bytes, feature_count: int, class_count: int
) -> None:
    """Raise ValueError unless the tables keep one of our kernels within its buffers."""
    _packing(module).check(layout, weights, feature_count, class_count)


def packed_instructions(module: str, layout: Sequence[int], weights: bytes) -> int:
    """Cortex-M0 instructions for one window."""
    return int(_packing(module).instructions(layout, weights))


def _packing(module: str) -> Any:
    from anywear.research.methods.classifiers import gaussian, neighbours, radial

    for packing in (gaussian, neighbours, radial):
        if module == packing.MODULE:
            return packing
    raise ValueError(f"{module} is no classifier")
