import json
from array import array
from dataclasses import replace

import numpy as np
import pytest

from anywear import Recipe, evaluate, train
from anywear.board.virtual import in_turn
from anywear.model import Model, load_model
from anywear.model.prediction import predict
from anywear.recognisers.signs.pool import features_in
from anywear.recognisers.signs.repetitions import gather
from anywear.recognisers.signs.sampling import Sampling
from anywear.recognisers.signs.selection import information_gains, select
from anywear.recognisers.signs.training import WU_CLASSIFIERS
from anywear.recordings import write_native
from anywear.recordings.labels.per_sample import constant_labels
from anywear.recordings.recording import Emg
from anywear.support.errors import AnywearError
from anywear_core import selftest
from anywear_tools.bench.signs import made_up_signs
from tests.command_line import anywear
from tests.paths import FIXTURES
from tests.signing import italian_signs, label_of, made_up_model, made_up_strangers, model_of

FIXTURE = FIXTURES / "signs-1.model"


def few(signs=4, repetitions=5):
    return made_up_signs(signs, repetitions, 3, 200)


def labels_given(model, recordings):
    return [p.label for recording in recordings for p in predict(model, recording)]


def with_emg(recording, values):
    return replace(recording, emg=Emg(recording.emg.time, values))


def test_the_italian_signs_reach_97_percent_and_need_both_sensors():
    both, imu, emg = evaluate(italian_signs(), Recipe(recogniser="signs"))["by_sensors"].values()
    assert (both["folds"], both["repetitions"]) == (10, 780)
    assert both["accuracy"] >= 0.97
    assert both["accuracy"] > max(imu["accuracy"], emg["accuracy"])
    assert (imu["emg_features"], emg["emg_features"]) == (0, 40)


def test_meaningless_labels_score_no_better_than_chance():
    """With 249 features to choose from, selecting on the test folds would show here."""
    rng = np.random.default_rng(0)
    names = rng.permutation(["yes", "no"] * 30)
    recordings = [
        replace(recording, labels=constant_labels(str(name), len(recording)))
        for recording, name in zip(few(1, 60), names, strict=True)
    ]
    model = train(recordings, Recipe(recogniser="signs", feature_count=5))
    assert model.validation["accuracy"] < 0.68


def test_information_gain_is_in_bits_and_copies_are_passed_over():
    classes = np.arange(400) % 4
    noise = np.random.default_rng(0).normal(size=400)
    features = np.column_stack([noise, classes // 2, classes, 2 * classes, classes % 2])
    assert information_gains(features, classes) == pytest.approx([0, 1, 2, 2, 1], abs=0.06)
    assert list(select(features, classes, 2, discount=False)) == [2, 3]
    assert list(select(features, classes, 2)) == [2, 4]


@pytest.mark.parametrize("classifier", WU_CLASSIFIERS)
def test_each_classifier_learns_within_the_budget(classifier):
    model = model_of(few(), classifier=classifier, budget_bytes=2000)
    assert len(model.device_bytes()) <= 2000
    assert labels_given(model, made_up_strangers()) == ["sign0", "sign1", "sign2", "sign3"]


def test_two_signs_and_no_gyroscope_are_enough():
    model = model_of([replace(recording, gyro=None) for recording in few(2)])
    assert model.axes == 3
    assert labels_given(model, made_up_strangers()[:2]) == ["sign0", "sign1"]


def test_a_long_file_of_one_sign_is_cut_into_its_repetitions():
    corpus = gather([in_turn(few()[sign::4]) for sign in range(4)])
    assert np.bincount(corpus.classes).tolist() == [5] * 4


def test_rest_is_no_sign():
    sign = made_up_strangers()[0]
    rest = with_emg(sign, np.random.default_rng(0).normal(0, 2, sign.emg.values.shape))
    assert labels_given(made_up_model(), [rest, in_turn([rest] * 5), sign.rows(slice(2))]) == []


@pytest.mark.parametrize(("scale", "offset"), [(1e-6, 0), (0.002, 1.65), (1, 2048), (200, 32768)])
def test_the_muscle_signals_may_be_in_any_unit(scale, offset):
    def changed(recordings):
        return [with_emg(r, r.emg.values * scale + offset) for r in recordings]

    model = model_of(changed(few()), sensors="emg")
    assert all(feature.is_muscle for feature in features_in(model.tables["signs.features"]))
    strangers = made_up_strangers()
    assert labels_given(model, changed(strangers)) == [label_of(each) for each in strangers]


def test_a_rate_beyond_the_boards_is_lowered():
    assert Sampling.of(made_up_signs(1, 1, 4, 2048)).rate_hz == 1000
    assert Sampling.of(made_up_signs(1, 1, 16, 1000)).rate_hz == 500


@pytest.mark.parametrize(
    ("recordings", "words"),
    [
        (lambda: few(1), "from 2 to"),
        (lambda: few(2, 2), "was found 2 times"),
        (lambda: [replace(r, labels=None) for r in few()], "no labels"),
        (lambda: [replace(r, emg=None) for r in few()], "no muscle signals"),
        (lambda: few() + made_up_signs(1, 1, 2, 200), "2 EMG channels"),
        (lambda: made_up_signs(2, 3, 3, 20), "20 samples a second"),
    ],
)
def test_unusable_training_data_is_refused(recordings, words):
    with pytest.raises(AnywearError, match=words):
        model_of(recordings())


def test_a_recording_must_have_the_models_electrodes():
    with pytest.raises(AnywearError, match="needs 3"):
        predict(made_up_model(), made_up_signs(1, 1, 8, 200)[0])
    with pytest.raises(AnywearError, match="no muscle signals"):
        predict(made_up_model(), replace(made_up_strangers()[0], emg=None))


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("signs.features", lambda table: b"\x0b" + table[1:]),
        ("signs.features", lambda table: table[:2] + b"\xc8" + table[3:]),
        ("signs.emg", lambda table: table[:-1] + array("i", [400])),
        ("signs.emg", lambda table: array("i", [4000]) + table[1:]),
        ("signs.weights", lambda table: table[:-1]),
        ("signs.labels", lambda table: table + b"\nextra"),
    ],
)
def test_tables_that_would_overrun_a_buffer_are_refused(name, damage):
    tables = made_up_model().tables
    with pytest.raises(ValueError):
        Model(tables | {name: damage(tables[name])})


def test_a_version_1_model_still_works():
    model = load_model(FIXTURE)
    assert selftest.passes(model.tables)
    assert labels_given(model, made_up_strangers()) == ["sign0", "sign1", "sign2", "sign3"]


def test_train_evaluate_and_predict_take_signs(tmp_path):
    for index, recording in enumerate(few(3, 6)):
        person = "ann" if index < 9 else "ben"
        name = f"{label_of(recording)}.{index}.csv"
        write_native(replace(recording, labels=None), tmp_path / "data" / person / name)
    write_native(in_turn(made_up_strangers()[2::-1]), tmp_path / "new.csv")

    trained = anywear("train", tmp_path / "data", "-o", tmp_path / "m", "--features", 12)
    assert "4 folds of held-out repetitions, 18 repetitions" in trained.stdout
    assert "do not show how it does on another day" in trained.stdout
    rows = anywear("predict", "--model", tmp_path / "m", tmp_path / "new.csv").stdout.splitlines()
    assert [row.split(",")[3] for row in rows[1:]] == ["sign2", "sign1", "sign0"]
    report = json.loads(anywear("evaluate", tmp_path / "data", "--folds", 3, "--json").stdout)
    assert set(report["by_sensors"]) == {"both", "imu", "emg"}
    assert report["accuracy"] == report["new_signer"]["accuracy"] == 1
