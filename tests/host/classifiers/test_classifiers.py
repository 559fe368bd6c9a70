from array import array
from dataclasses import replace

import numpy as np
import pytest
from sklearn.datasets import make_blobs
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis, QuadraticDiscriminantAnalysis
from sklearn.linear_model import orthogonal_mp

from anywear.chain.modules import with_imports
from anywear.classifiers import (
    CLASSIFIERS,
    check_classifier,
    classifier_instructions,
    deployable_classifier,
    find_classifier,
    fit_classifier,
    fit_for_board,
)
from anywear.classifiers.catalogue.lda import LinearDiscriminant
from anywear.classifiers.catalogue.omp import MatchingPursuitClassifier
from anywear.classifiers.catalogue.qda import GaussianClassifier
from anywear.classifiers.export import verify
from anywear.classifiers.packed import FEATURE_ONE
from anywear.classifiers.sample import Sample
from anywear.recognisers.cost import PICO_INSTRUCTIONS_PER_SECOND
from anywear.support.errors import AnywearError
from tests.cortex_m import cortex_m

DEPLOYED = [name for name in CLASSIFIERS if hasattr(find_classifier(name), "fit")]
OWN_KERNELS = ["svm", "qda", "knn", "naive-bayes"]
BUDGET = 24_000

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")


def blobs(rows, features, classes, spread=6):
    """Q7 standard scores."""
    values, labels = make_blobs(rows, features, centers=classes, cluster_std=spread, random_state=0)
    scores = (values - values.mean(axis=0)) / values.std(axis=0)
    return np.rint(scores * FEATURE_ONE).clip(-511, 511).astype(np.int32), labels


def fit(name, scaled, classes, budget, fitter=fit_classifier):
    return fitter(name, Sample(scaled, classes, 0 * classes), budget, np.random.default_rng(0))


@pytest.fixture(scope="module")
def fitted():
    scaled, classes = blobs(1200, 48, 8, spread=10)
    models = {name: fit(name, scaled[200:], classes[200:], BUDGET) for name in DEPLOYED}
    return models, scaled[:200], classes[:200]


@pytest.mark.parametrize("name", CLASSIFIERS)
def test_published_form_learns(name):
    scaled, classes = blobs(300, 20, 3, spread=3)
    inputs = scaled / FEATURE_ONE
    estimator = find_classifier(name).published(3).fit(inputs[60:], classes[60:])
    assert estimator.score(inputs[:60], classes[:60]) > 0.85


@pytest.mark.parametrize("name", DEPLOYED)
def test_packed_form_fits_learns_and_agrees_with_its_estimator(name, fitted):
    models, scaled, classes = fitted
    estimator, packed = models[name]
    assert packed.size <= BUDGET
    assert verify(estimator, packed, scaled) > 0.96
    assert np.mean(packed.scores(scaled).argmax(axis=1) == classes) > (
        0.45 if name == "tree" else 0.8
    )


@pytest.mark.parametrize("name", DEPLOYED)
def test_two_classes_of_a_few_rows_pack_into_a_small_budget(name):
    scaled, classes = blobs(16, 12, 2, spread=1)
    estimator, packed = fit(name, scaled, classes, 300)
    assert verify(estimator, packed, scaled) == 1
    assert (packed.scores(scaled).argmax(axis=1) == classes).all()


@pytest.mark.parametrize("name", DEPLOYED)
def test_too_small_a_budget_is_refused(name):
    scaled, classes = blobs(40, 12, 4)
    with pytest.raises(AnywearError, match="--budget"):
        fit(name, scaled, classes, 10, fit_for_board)


@pytest.mark.parametrize("name", OWN_KERNELS)
def test_tables_that_would_overrun_a_buffer_are_refused(name, fitted):
    packed = fitted[0][name][1]
    check_classifier(packed, 48)
    for damaged, features in (
        (replace(packed, weights=packed.weights[:-1]), 48),
        (replace(packed, layout=packed.layout[:-1]), 48),
        (replace(packed, layout=array("i", [1, *packed.layout[1:]])), 48),
        (packed, 20),
        (replace(packed, class_count=7), 48),
    ):
        with pytest.raises(ValueError):
            check_classifier(damaged, features)


ON_BOARD = """
import bench, array
from anywear_core.engine import core_module
from anywear_core.tables import ints
score, layout = core_module({packed.module!r}).score, array.array("i", {layout})
weights, work, scores = open("weights", "rb").read(), ints(max(layout[0], 1)), ints(8)
for row in {rows}:
    features = array.array("i", row)
    bench.restart()
    score(features, layout, weights, work, scores)
    print(bench.instructions(), *scores)
"""


def test_cortex_m0_gives_the_hosts_scores_in_real_time(fitted):
    models, scaled, _ = fitted
    rows = np.vstack([scaled[:2], np.full(48, 511), np.full(48, -511)])
    with cortex_m("m0") as board:
        modules = with_imports(["engine", *(packed.module for _, packed in models.values())])
        board.install(f"anywear_core.{name}" for name in modules)
        for name, (_, packed) in models.items():
            board.reset()
            board.put({"weights": packed.weights})
            code = ON_BOARD.format(packed=packed, layout=list(packed.layout), rows=rows.tolist())
            found = np.array([line.split() for line in board.run(code).splitlines()], int)
            assert (found[:, 1:] == packed.scores(rows)).all(), name
            assert found[:, 0].max() < 0.1 * PICO_INSTRUCTIONS_PER_SECOND, name
            if name in OWN_KERNELS:
                assert classifier_instructions(packed) == pytest.approx(found[0, 0], rel=0.3), name


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (GaussianClassifier(), QuadraticDiscriminantAnalysis()),
        (LinearDiscriminant(0), LinearDiscriminantAnalysis()),
    ],
)
def test_discriminants_are_scikit_learns(ours, theirs):
    scaled, classes = blobs(900, 5, 3)
    found, expected = (
        each.fit(scaled / 128, classes).predict_proba(scaled / 128) for each in (ours, theirs)
    )
    assert found == pytest.approx(expected, abs=0.01)


def test_matching_pursuit_is_scikit_learns():
    scaled, classes = blobs(50, 6, 3)
    pursuit, rows = MatchingPursuitClassifier().fit(scaled[5:] / 128, classes[5:]), scaled[:5] / 128
    chosen, weights = pursuit.represent(rows)
    expected = orthogonal_mp(pursuit.atoms_.T.astype(float), rows.T, n_nonzero_coefs=6).T
    assert weights == pytest.approx(np.take_along_axis(expected, chosen, axis=1), abs=2e-3)


def test_one_that_cannot_deploy_says_which_can():
    with pytest.raises(AnywearError, match=r"does not fit a board.*svm"):
        deployable_classifier("omp")
