from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from anywear import AnywearError, Recipe, Recording, load_model, predict, train
from anywear.board.virtual import in_turn
from anywear.chain import field
from anywear.chain.frames import to_frames
from anywear.chain.windows import windows_of
from anywear.classifiers.selection import select_features
from anywear.recognisers.activity import RECOGNISER
from anywear.recognisers.activity.plan import make_plan
from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.recording import on_axes
from tests import exercises
from tests.boards import GRAVITY, lying_still
from tests.exercises import label_of, small_model

QUICK = Recipe(budget_bytes=3000, classifier="lda", jobs=1)


def accuracy(model, recordings):
    return np.mean([p.label == label_of(r) for r in recordings for p in predict(model, r, False)])


def named(recording, label):
    return replace(recording, labels=constant_labels(label, len(recording)))


@pytest.mark.parametrize("classifier", [None, "mlp", "lda", "logistic", "forest"])
def test_each_classifier_holds_on_strangers_in_the_field(classifier):
    model = small_model(classifier=classifier)
    rng = np.random.default_rng(0)
    strangers = [field.in_the_field(each, rng) for each in exercises.of("p1", "p5", "p6")]
    assert accuracy(model, strangers) > 0.85
    assert len(model.device_bytes()) <= 4000


@pytest.mark.parametrize("budget", [700, 1500, 12_000])
def test_a_model_keeps_to_its_budget_and_uses_it(budget):
    assert budget / 5 < len(small_model(budget_bytes=budget).device_bytes()) <= budget


def test_too_small_a_budget_is_refused_with_the_least_that_works():
    with pytest.raises(AnywearError, match=r"needs at least \d+ bytes.*Raise --budget"):
        small_model(budget_bytes=300)


@given(st.integers(0, 2**32 - 1))
def test_rotation_changes_at_most_one_label_in_a_hundred(seed):
    model, recording = small_model(classifier="mlp"), in_turn(exercises.of("p1", "p5", "p6"))
    turned = field.rotated(recording, Rotation.random(None, np.random.default_rng(seed)))
    pairs = zip(predict(model, recording, False), predict(model, turned, False), strict=True)
    assert np.mean([before.label != after.label for before, after in pairs]) <= 0.01


def test_without_a_gyroscope_the_model_needs_none():
    taught = [replace(each, gyro=None) for each in exercises.of("p2", "p3", "p4")]
    model = train(taught, QUICK, validate=False)
    assert model.axes == 3
    assert "no gyroscope" in model.validation["notes"][0]
    assert accuracy(model, [replace(each, gyro=None) for each in exercises.of("p1", "p5")]) > 0.8
    with pytest.raises(AnywearError, match=r"no gyroscope columns.*--accel-only"):
        predict(small_model(classifier="lda"), taught[0])


def test_the_magnetometer_never_reaches_a_default_model():
    plain = exercises.of("p2")
    marked = [replace(r, mag=np.full_like(r.accel, 20 + 9 * n)) for n, r in enumerate(plain)]
    assert train(marked, QUICK, False).tables == train(plain, QUICK, False).tables


def test_held_out_people_have_no_bearing_on_a_fold():
    kept, models = exercises.of("p2", "p3", "p4"), []
    for held_out in (exercises.of("p5"), [named(r, label_of(r)[::-1]) for r in exercises.of("p5")]):
        recordings = [*kept, *held_out]
        recipe = replace(QUICK, classifier=None)
        lesson = RECOGNISER.examples(recordings, recipe).lesson(
            np.arange(len(recordings)) < len(kept)
        )
        models.append(RECOGNISER.fit(lesson, recipe))
    assert models[0].tables == models[1].tables


def test_motion_unlike_any_in_training_is_unknown():
    time = np.arange(1500) / 50
    accel, gyro = np.outer(np.sin(31 * time), [25, 5, 0]), np.outer(np.cos(31 * time), [0, 1, 5])
    shaken = Recording(time, GRAVITY + accel, gyro)
    own = train(exercises.of("p5", "p6", "p7"), QUICK, validate=False)
    for model in (own, load_model()):
        assert {each.label for each in predict(model, shaken)} == {"unknown"}
    assert {each.label for each in predict(own, lying_still())} == {"unknown"}
    assert {each.label for each in predict(load_model(), lying_still())} == {"still"}


def test_no_window_spans_a_gap():
    recording = exercises.of("p1")[0]
    broken = replace(recording, time=recording.time + 60 * (recording.time > 12))
    found = predict(small_model(classifier="lda"), broken)
    assert {each.start > 12 for each in found} == {True, False}
    assert not any(each.start < 70 and each.end > 12.1 for each in found)


def test_a_trial_shorter_than_a_window_gets_one_label():
    model, recording = small_model(classifier="lda"), exercises.of("p1")[0]
    (found,) = predict(model, recording.rows(slice(100, 250)))
    assert (found.start, found.end) == pytest.approx((2, 5))
    assert predict(model, recording.rows(slice(0, 10))) == []


def test_windows_take_the_label_that_covers_them():
    recording = lying_still(40)
    labels = np.array(["a"] * 600 + [""] * 400 + ["brief"] * 60 + ["b"] * 940, object)
    windows = windows_of(replace(recording, labels=labels), "orientation", 125, 62)
    assert list(windows.labels) == ["a"] * 4 + [""] * 3 + ["brief", ""] + ["b"] * 6


@pytest.mark.parametrize(("seconds", "frames"), [(20, 125), (3.2, 75), (0.9, 25)])
def test_the_window_suits_the_spans(seconds, frames):
    clips = [each.rows(slice(0, int(50 * seconds))) for each in exercises.of("p1")]
    assert make_plan(clips, QUICK).length == frames


def test_selection_skips_copies_and_noise_and_minds_the_cost():
    rng = np.random.default_rng(0)
    classes = rng.integers(4, size=2000)
    first, second = (200 * bit + rng.normal(0, 100, 2000) for bit in (classes % 2, classes // 2))
    table = np.column_stack([rng.normal(0, 100, 2000), first, first, second])
    chosen = select_features(table, classes, 0 * classes, np.array([1, 9, 1, 1]), 2)
    assert set(chosen) == {2, 3}


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["", ""], "hold no labels"),
        (["a", "a"], "only 'a'"),
        (["a", "x" * 97], "at most 96 bytes"),
        (["a", "two\nlines"], "one line"),
        ([f"class {number}" for number in range(65)], "takes 64"),
    ],
)
def test_unusable_labels_are_refused(labels, message):
    with pytest.raises(AnywearError, match=message):
        train([named(lying_still(), label) for label in labels], QUICK)


def test_identical_or_tiny_classes_still_give_a_model():
    still = lying_still(2)
    model = train([named(still, "a"), named(still, "b")], Recipe(jobs=1))
    assert model.labels == ["a", "b"]
    assert "too little of a, b" in model.validation["not_validated"]


def mirrored(recording):
    """A reflection through the origin, which leaves angular rate alone."""
    return replace(recording, accel=-recording.accel)


@pytest.mark.parametrize("accel_only", [False, True])
def test_a_mirror_changes_only_the_signs_that_the_pool_says(accel_only):
    recordings = [on_axes(each, 3 if accel_only else 6) for each in exercises.of("p1")]
    plan = make_plan(recordings, replace(QUICK, accel_only=accel_only))
    plain, image = (
        np.vstack([plan.chain.features(to_frames(side(r)), [100, 300]) for r in recordings])
        for side in (lambda recording: recording, mirrored)
    )
    assert np.abs(image - plain).max() > 1000
    # A swing without skew may tip the lateral axis either way.
    assert np.mean(np.abs(image - plain * plan.pool.mirror_signs).max(axis=1) < 60) > 0.8


def test_mirror_images_are_learned_unless_they_are_another_class():
    taught, strangers = exercises.of("p5", "p6", "p7"), exercises.of("p8", "p9")
    model = train(taught, QUICK, validate=False)
    assert model.validation["model"]["mirrored"]
    assert accuracy(model, [mirrored(each) for each in strangers]) > 0.9

    def both_ways(recordings):
        circles = [each for each in recordings if label_of(each) == "upright_row"]
        return [named(r, "one way") for r in circles] + [
            named(mirrored(r), "other") for r in circles
        ]

    model = train(both_ways(exercises.of(*(f"p{n}" for n in range(1, 8)))), QUICK, validate=False)
    assert not model.validation["model"]["mirrored"]
    assert accuracy(model, both_ways(strangers)) > 0.8


def test_fragments_between_gaps_are_not_padded():
    first, second, _ = exercises.of("p1")
    broken = replace(second, time=second.time + second.time // 3)
    with pytest.raises(AnywearError, match=f"No unbroken stretch of {label_of(second)}"):
        train([first, broken], replace(QUICK, window_seconds=5))
