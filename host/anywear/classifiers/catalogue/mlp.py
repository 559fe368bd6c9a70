"""A small rectifier network, trained so that it holds on people whom it has not seen."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.neural_network import MLPClassifier

from anywear.classifiers.export import pack
from anywear.classifiers.export.dense import dense_size
from anywear.classifiers.packed import Fitted
from anywear.classifiers.sample import Sample

SUMMARY = "Perneel's neural network, 100 rectifiers"
ON_BOARD = "as wide as fits"
_AVERAGED_SHARE = 0.4  # of the rounds
_BATCH_ROWS = 256
_BATCHES_PER_ROUND = (15, 80)
_WHITENING_FLOOR = 0.1  # of the mean variance
_MAX_WIDTH = 256


@dataclass(frozen=True)
class Schooling:
    """The defaults suit a few people's data. Many people need more rounds, and less borrowing."""

    rounds: int = 30
    borrowed_share: float = 0.8
    weight_decay: float = 0.03


def published(class_count: int) -> Any:
    return MLPClassifier((100,), learning_rate_init=0.003, tol=0.002, random_state=0)


def fit(sample: Sample, room: int, rng: np.random.Generator) -> Fitted:
    fitting = widest_network(sample.scaled.shape[1], sample.class_count, room)
    useful = 30 + 10 * (int(sample.groups.max()) + 1)
    width = max(1, min(fitting, useful, _MAX_WIDTH))
    network = trained_network(sample, sample.weights, width, Schooling(), rng)
    return network, pack(network)


def widest_network(feature_count: int, class_count: int, room: int) -> int:
    def size(width: int) -> int:
        return dense_size([feature_count, width, class_count])

    return (room - size(0)) // (size(1) - size(0))


def trained_network(
    sample: Sample, weights: np.ndarray, width: int, schooling: Schooling, rng: np.random.Generator
) -> MLPClassifier:
    """Rows are drawn by their `weights`. The effort is bounded, whatever the amount of data.

    A network left alone learns the training people by heart. So each row is moved by another
    row's deviation from its own class, which shows it ways in which a stranger might differ.
    Those deviations are also whitened, so that it starts from what a linear discriminant sees.
    The result is the mean of the last rounds' weights, with the whitening folded in.
    """
    inputs, groups = sample.inputs, sample.groups
    means = np.array([inputs[groups == group].mean(axis=0) for group in range(groups.max() + 1)])
    whitening = _whitening(inputs - means[groups])
    inputs, means = inputs @ whitening, means @ whitening
    network = MLPClassifier(
        (width,),
        alpha=schooling.weight_decay,
        batch_size=_BATCH_ROWS,
        learning_rate_init=0.003,
        shuffle=False,
        random_state=int(rng.integers(1 << 31)),
    )
    count = _BATCH_ROWS * int(np.clip(len(sample) / _BATCH_ROWS, *_BATCHES_PER_ROUND))
    history = []
    for _ in range(schooling.rounds):
        rows, lenders = rng.choice(len(sample), (2, count), p=weights)
        shares = rng.normal(0, schooling.borrowed_share, (count, 1)).astype(np.float32)
        moved = inputs[rows] + shares * (inputs[lenders] - means[groups[lenders]])
        network.partial_fit(moved, sample.classes[rows], classes=np.arange(sample.class_count))
        history.append([part.copy() for part in (*network.coefs_, *network.intercepts_)])
    last = history[-round(_AVERAGED_SHARE * len(history)) :]
    averaged = [np.mean(parts, axis=0) for parts in zip(*last, strict=True)]
    network.coefs_, network.intercepts_ = [whitening @ averaged[0], averaged[1]], averaged[2:]
    return network


def _whitening(deviations: np.ndarray) -> np.ndarray:
    variances, axes = np.linalg.eigh((deviations.T @ deviations).astype(float))
    relative = variances / max(variances.mean(), 1e-9)
    return (axes / np.sqrt(relative + _WHITENING_FLOOR) @ axes.T).astype(np.float32)
