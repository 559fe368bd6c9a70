"""Perneel's network for raw windows. It does not fit a board."""

from typing import Any

from sklearn.neural_network import MLPClassifier

SUMMARY = "Perneel's network for raw windows, three layers"


def published(class_count: int) -> Any:
    return MLPClassifier((100, 100, 100), batch_size=64, max_iter=20, random_state=0)
