"""Each classifier with its published settings, by its name. Features arrive scaled."""

import math
from typing import Any

from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.neural_network import MLPClassifier
from sklearn.svm import SVC, LinearSVC
from sklearn.tree import DecisionTreeClassifier

from anywear.research.methods.classifiers.bayes import GaussianClassifier, LinearDiscriminant
from anywear.research.methods.classifiers.pursuit import MatchingPursuitClassifier


def hidden_units(class_count: int) -> int:
    """Yurtman's rule: halfway between the fewest and the most that could separate the classes."""
    return round((math.log2(2 * class_count) + 2 * class_count - 1) / 2)


def logistic(class_count: int) -> Any:
    return LogisticRegression(C=0.1, max_iter=100, tol=1e-3)


def svm(class_count: int) -> Any:
    """Yurtman's chapter 3. Its γ suits features in [0, 1]; `compare` adapts it to others."""
    return SVC(C=5, gamma=0.1)


def linear_svm(class_count: int) -> Any:
    return LinearSVC(C=1, random_state=0)


def ann(class_count: int) -> Any:
    """Trained by Adam on cross-entropy, where the thesis has plain descent on squared error."""
    layer = hidden_units(class_count)
    return MLPClassifier(
        (layer,), "logistic", learning_rate_init=0.02, tol=0.005, max_iter=100, random_state=0
    )


def mlp(class_count: int) -> Any:
    return MLPClassifier((100,), learning_rate_init=0.003, tol=0.002, random_state=0)


def deep_mlp(class_count: int) -> Any:
    return MLPClassifier((100, 100, 100), batch_size=64, max_iter=20, random_state=0)


def qda(class_count: int) -> Any:
    return GaussianClassifier()


def lda(class_count: int) -> Any:
    return LinearDiscriminant()


def knn(class_count: int) -> Any:
    return KNeighborsClassifier(7, algorithm="brute")


def forest(class_count: int) -> Any:
    return RandomForestClassifier(100, max_depth=20, random_state=0)


def tree(class_count: int) -> Any:
    return DecisionTreeClassifier(criterion="entropy", random_state=0)


def naive_bayes(class_count: int) -> Any:
    return GaussianNB()


def omp(class_count: int) -> Any:
    return MatchingPursuitClassifier()
