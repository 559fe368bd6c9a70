import copy

import numpy as np
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.neural_network import MLPClassifier
from sklearn.svm import SVC, LinearSVC
from sklearn.tree import DecisionTreeClassifier

from anywear.classifiers import check_classifier, fit_classifier
from anywear.classifiers.export import ExportError, pack, verify
from anywear.classifiers.packed import FEATURE_ONE, Packed
from anywear.classifiers.sample import Sample

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")

ESTIMATORS = {
    "logistic": LogisticRegression,
    "lda": LinearDiscriminantAnalysis,
    "linear svm": LinearSVC,
    "network": lambda: MLPClassifier((12,), max_iter=60, random_state=0),
    "deep network": lambda: MLPClassifier((10, 7, 9), max_iter=60, random_state=0),
    "tree": lambda: DecisionTreeClassifier(max_depth=6, random_state=0),
    "forest": lambda: RandomForestClassifier(7, max_depth=5, random_state=0),
}


def blobs(class_count, seed=0):
    rng = np.random.default_rng(seed)
    classes = rng.integers(class_count, size=800)
    centres = np.random.default_rng(9).normal(0, 0.6, (class_count, 13))
    scaled = np.rint(FEATURE_ONE * (centres[classes] + rng.normal(size=(800, 13)))).clip(-511, 511)
    return scaled.astype(np.int32), classes


def fitted(name, class_count):
    scaled, classes = blobs(class_count)
    return ESTIMATORS[name]().fit(scaled / FEATURE_ONE, classes)


@pytest.mark.parametrize("class_count", [2, 5])
@pytest.mark.parametrize("name", ESTIMATORS)
def test_the_packed_model_predicts_as_scikit_learn_does(name, class_count):
    estimator, (unseen, _) = fitted(name, class_count), blobs(class_count, seed=1)
    packed = pack(estimator)
    check_classifier(packed, 13)
    same = packed.scores(unseen).argmax(axis=1) == estimator.predict(unseen / FEATURE_ONE)
    assert same.mean() >= 0.985
    assert verify(estimator, packed, unseen) == pytest.approx(same.mean())


def test_a_faulty_packing_is_caught():
    estimator = fitted("logistic", 5)
    packed = pack(estimator)
    faulty = Packed(packed.module, packed.layout, packed.weights[::-1], 5)
    with pytest.raises(ExportError, match="does not reproduce"):
        verify(estimator, faulty, blobs(5)[0])


@pytest.mark.parametrize("estimator", [SVC(), MLPClassifier((3,), "tanh", max_iter=2)], ids=str)
def test_what_cannot_be_packed_is_named(estimator):
    scaled, classes = blobs(3)
    with pytest.raises(ExportError, match=f"A {type(estimator).__name__} cannot be packed"):
        pack(estimator.fit(scaled[:60] / FEATURE_ONE, classes[:60]))


def test_scores_that_clip_are_no_near_ties():
    estimator = fitted("lda", 5)
    estimator.intercept_ += 1000
    with pytest.raises(ExportError):
        verify(estimator, pack(estimator), blobs(5)[0])


def test_a_discriminant_of_far_apart_classes_keeps_its_close_pair_apart():
    rng, classes = np.random.default_rng(0), np.arange(900) % 3
    centres = np.outer([-300, 300, 320], np.ones(40))
    scaled = np.rint(centres[classes] + rng.normal(0, 8, (900, 40))).astype(np.int32)
    _, packed = fit_classifier("lda", Sample(scaled, classes, 0 * classes), 4000, rng)
    assert np.mean(packed.scores(scaled).argmax(axis=1) == classes) > 0.95


def test_a_packing_that_loses_one_rare_class_is_caught():
    rng, classes = np.random.default_rng(0), np.repeat([0, 1, 2], [975, 975, 50])
    scaled = np.rint(FEATURE_ONE * (2 * np.eye(3)[classes] + rng.normal(0, 0.3, (2000, 3))))
    estimator = LogisticRegression().fit(scaled / FEATURE_ONE, classes)
    assert verify(estimator, pack(estimator), scaled) > 0.99
    lost = copy.deepcopy(estimator)
    lost.intercept_[2] = -100
    with pytest.raises(ExportError):
        verify(estimator, pack(lost), scaled)
