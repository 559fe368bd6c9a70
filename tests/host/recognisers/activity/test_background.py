"""`train --background`. The demo's exercises and Perneel's walks are no part of its summary."""

from dataclasses import replace

import numpy as np
import pytest

from anywear import AnywearError, ReadOptions, Recipe, load, predict, train
from anywear.chain.transforms import TRANSFORMS
from anywear.model.training import make_model
from anywear.recognisers.activity import everyday
from anywear.recognisers.activity.pool import pool_for
from anywear_tools.archives import find_dataset
from tests import exercises
from tests.public_data import reference

QUICK = Recipe(budget_bytes=4000, classifier="mlp", jobs=1)
BACKGROUND = replace(QUICK, background=True)


def arm_work(*people):
    return exercises.of(*people, labels=("external_rotation", "upright_row"))


def perneel(label, *people):
    options = ReadOptions(people=people, positions=("wrist",))
    found = load(find_dataset(reference("data"), "perneel"), options)
    return [each for each in found if exercises.label_of(each) == label]


def share(model, recordings, labels=None):
    """Of windows given one of these labels; by default, their own."""
    return np.mean([
        each.label in (labels or [exercises.label_of(recording)])
        for recording in recordings
        for each in predict(model, recording)
    ])  # fmt: skip


@pytest.mark.parametrize("accel_only", [False, True])
def test_a_walk_is_other_and_the_classes_are_still_found(accel_only):
    recipe = replace(BACKGROUND, accel_only=accel_only)
    trained = make_model(arm_work("p1", "p2", "p3"), recipe, validate=False)
    assert trained.model.labels == ["external_rotation", "upright_row", "other"]
    assert len(trained.model.device_bytes()) <= recipe.budget_bytes
    assert "everyday movement as `other`" in trained.description[-1]
    assert share(trained.model, arm_work("p5", "p6")) >= 0.8
    assert share(trained.model, perneel("walking", "tp1", "tp3"), ["other"]) >= 0.9


def test_what_resembles_a_class_is_left_out_and_one_class_is_enough():
    model = train(perneel("walking", "tp1", "tp3", "tp5"), BACKGROUND, validate=False)
    assert {"walking", "stairs"} <= set(model.validation["model"]["background_leaves_out"])
    assert share(model, perneel("walking", "tp7")) >= 0.9
    assert share(model, perneel("running", "tp7"), ["other"]) >= 0.9


def test_it_joins_the_users_own_other_at_any_window_and_validates():
    first, second = arm_work("p1")[:1], arm_work("p1")[-1:]
    second = [replace(r, labels=np.full(len(r), "other", object)) for r in second]
    model = train(first + second, replace(BACKGROUND, window_seconds=2.6, classifier="lda"))
    assert model.labels == ["external_rotation", "other"]
    assert model.validation["accuracy"] >= 0.8


def test_train_suggests_it_where_there_is_no_other():
    recordings, recipe = arm_work("p1"), replace(QUICK, classifier="lda")
    assert "--background" in make_model(recordings, recipe, False).description[-1]
    recordings[0] = replace(recordings[0], labels=np.full(len(recordings[0]), "other", object))
    assert "--background" not in " ".join(make_model(recordings, recipe, False).description)


def test_another_method_is_refused():
    with pytest.raises(AnywearError, match="--background works with the default method"):
        train(arm_work("p1"), replace(BACKGROUND, method="norm"))


@pytest.mark.parametrize("length", everyday.WINDOW_FRAMES)
@pytest.mark.parametrize("method", everyday.METHODS)
def test_the_summary_is_current_and_its_draws_belong_to_it(method, length):
    summary = everyday.summary_for(method, length)
    assert summary.listing.tobytes() == pool_for(TRANSFORMS[method], length).listing
    clusters = np.arange(len(summary.kinds)).repeat(5)
    nearest, distances = summary.fit_of(summary.drawn(clusters, np.random.default_rng(0)))
    assert np.mean(nearest == clusters) > 0.9
    assert np.median(distances) == pytest.approx(1, abs=0.1)
    assert everyday.PATH.stat().st_size < 250_000
