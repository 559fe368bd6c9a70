from array import array

import numpy as np
import pytest
from sklearn.datasets import make_blobs
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis, QuadraticDiscriminantAnalysis
from sklearn.linear_model import orthogonal_mp

from anywear.chain.modules import with_imports
from anywear.classifiers.export import verify
from anywear.classifiers.packed import FEATURE_ONE
from anywear.recognisers.activity.cost import classifier_instructions
from anywear.recognisers.recogniser import PICO_INSTRUCTIONS_PER_SECOND
from anywear.research.methods.classifiers import (
    CLASSIFIERS,
    TRAINING_OWN,
    check_packed,
    deployable_classifier,
)
from anywear.research.methods.classifiers.bayes import GaussianClassifier, LinearDiscriminant
from anywear.research.methods.classifiers.pursuit import MatchingPursuitClassifier
from anywear.support.errors import AnywearError
from tests.cortex_m import cortex_m

DEPLOYED = [
    name for name, each in CLASSIFIERS.items() if each.on_board and name not in TRAINING_OWN
]
OWN_KERNELS = ["svm", "qda", "knn", "naive-bayes"]
BUDGET = 24_000

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")


def blobs(rows, features, classes, spread=6):
    """Q7 standard scores."""
    values, labels = make_blobs(rows, features, centers=classes, cluster_std=spread, random_state=0)
    scores = (values - values.mean(axis=0)) / values.std(axis=0)
    return np.rint(scores * FEATURE_ONE).clip(-511, 511).astype(np.int32), labels


@pytest.fixture(scope="module")
def fitted():
    scaled, classes = blobs(1200, 48, 8, spread=10)
    inputs = (scaled[200:] / FEATURE_ONE).astype(np.float32)
    models = {
        name: deployable_classifier(name).fit(inputs, classes[200:], BUDGET) for name in DEPLOYED
    }
    return models, scaled[:200], classes[:200]


@pytest.mark.parametrize("name", CLASSIFIERS)
def test_published_form_learns(name):
    scaled, classes = blobs(300, 20, 3, spread=3)
    inputs = scaled / FEATURE_ONE
    estimator = CLASSIFIERS[name].build(3).fit(inputs[60:], classes[60:])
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
    estimator, packed = deployable_classifier(name).fit(scaled / FEATURE_ONE, classes, 300)
    assert verify(estimator, packed, scaled) == 1
    assert (packed.scores(scaled).argmax(axis=1) == classes).all()


@pytest.mark.parametrize("name", DEPLOYED)
def test_too_small_a_budget_is_refused(name):
    scaled, classes = blobs(40, 12, 4)
    with pytest.raises(AnywearError, match="--budget"):
        deployable_classifier(name).fit(scaled / FEATURE_ONE, classes, 10)


@pytest.mark.parametrize("name", OWN_KERNELS)
def test_tables_that_would_overrun_a_buffer_are_refused(name, fitted):
    packed = fitted[0][name][1]
    check_packed(packed.module, packed.layout, packed.weights, 48, 8)
    for arguments in (
        (packed.layout, packed.weights[:-1], 48, 8),
        (packed.layout[:-1], packed.weights, 48, 8),
        (array("i", [1, *packed.layout[1:]]), packed.weights, 48, 8),
        (packed.layout, packed.weights, 20, 8),
        (packed.layout, packed.weights, 48, 7),
    ):
        with pytest.raises(ValueError):
            check_packed(packed.module, *arguments)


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
