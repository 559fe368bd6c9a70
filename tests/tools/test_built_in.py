from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from anywear import load_model
from anywear.chain.vertical import vertical_in_sensor_frame
from anywear.recordings.published.catalogue import DATA_SETS
from anywear_tools.built_in import limbs, synthesis, variety
from anywear_tools.built_in.building import ACCEL_ONLY, SIX_AXES, build_both
from anywear_tools.built_in.imputing import with_imputed
from anywear_tools.built_in.people import GUIDING, SCORED
from anywear_tools.built_in.scoring import (
    false_exercise,
    labelled,
    mean_recall,
    recall,
    report,
    share,
)
from anywear_tools.built_in.shank import GAITS
from anywear_tools.built_in.sources import HAND_WORK, TRAINING_SETS, bouts_in, training_bouts
from anywear_tools.built_in.windows import Windows
from tests.boards import swaying
from tests.public_data import reference

both_models = pytest.mark.parametrize("accel_only", [False, True], ids=["six axes", "three axes"])


@cache
def guiding(name, count):
    """Never the scored people: a test that failed on them would guide the recipe."""
    return bouts_in(reference("data"), name, GUIDING[name].split()[:count])


def scored(bouts, accel_only=False):
    return labelled(load_model(accel_only=accel_only), bouts, seeds=1)


@both_models
def test_only_sets_whose_licence_allows_it_are_trained_on(accel_only):
    assert {DATA_SETS[name].licence for name in TRAINING_SETS} == {"CC BY 4.0", "MIT"}
    credited = load_model(accel_only=accel_only).validation["trained_on"]
    assert set(credited) == {DATA_SETS[name].citation for name in TRAINING_SETS}


def test_scored_people_neither_train_nor_guide():
    for name, people in SCORED.items():
        assert not set(people.split()) & set(GUIDING.get(name, "").split())
    bouts = training_bouts(reference("data"), ["oxford_steps"])
    assert {bout.person for bout in bouts} == {"oxford_steps p2"}


@both_models
def test_the_models_keep_their_size(accel_only):
    design = ACCEL_ONLY if accel_only else SIX_AXES
    assert len(load_model(accel_only=accel_only).device_bytes()) <= design.most_bytes <= 16_000


def test_missing_features_are_imputed_without_the_label():
    rng, count = np.random.default_rng(0), 3000
    is_up, has_gyro = rng.uniform(size=count) < 0.5, np.arange(count) < 2000
    seen = rng.normal(0, 100, (count, 1))
    three = Windows(
        seen, np.where(is_up, "stairs_up", "walking"), *np.full((3, count), "wrist"),
        np.ones(count), has_gyro,
    )  # fmt: skip
    six = replace(three, features=np.column_stack([2 * seen, 100 * is_up])).at(has_gyro)
    follows, hidden = with_imputed(six, three).features[~has_gyro].T
    assert np.corrcoef(follows, seen[~has_gyro, 0])[0, 1] > 0.95
    assert abs(np.corrcoef(hidden, is_up[~has_gyro])[0, 1]) < 0.1
    assert hidden.std() == pytest.approx(50, rel=0.1)


def test_a_hinged_limb_still_obeys_its_gyroscope():
    base = replace(swaying(), mag=None)
    limb = limbs.hinged(base, np.array([0, 0.6, 0.8]), np.sin(2 * base.time))
    change = np.gradient(limb.accel, axis=0) * limb.rate
    assert np.abs(limb.gyro - base.gyro).max() > 1.5
    assert change[1:-2] == pytest.approx(-np.cross(limb.gyro, limb.accel)[1:-2], abs=0.6)


def test_a_simulated_sensor_reads_its_own_motion():
    time = np.arange(500) / synthesis.RATE_HZ
    pose = Rotation.from_rotvec(np.outer(np.sin(3 * time), [0.6, 0.8, 0]))
    read = synthesis.sensed(np.outer(0.1 * np.sin(6 * time), [0, 0, 1]), pose, np.zeros((500, 6)))
    assert vertical_in_sensor_frame(read)[250:-20] == pytest.approx(
        pose.inv().apply([0, 0, 1])[251:-21], abs=0.08
    )
    upward = pose[1:-1].apply(read.accel)[:, 2]
    assert upward == pytest.approx(9.81 - 3.6 * np.sin(6 * time[1:-1]), abs=0.02)


def test_only_simulated_stairs_gain_height():
    gained = {label: gait.height[100] - gait.height[0] for label, gait in GAITS.items()}
    assert gained == {"walking": 0, "running": 0, "stairs_up": 0.34, "stairs_down": -0.34}


def test_walking_on_a_shank_is_no_stairs():
    found = scored(guiding("ncsu_shank", 1))
    assert recall(found, "walking") >= 0.88
    assert mean_recall(found) >= 0.85


@both_models
def test_hand_work_is_no_exercise(accel_only):
    found = scored([b for b in guiding("wisdm", 2) if b.activity in HAND_WORK], accel_only)
    assert false_exercise(found) <= (0.03 if accel_only else 0.01)
    assert recall(found, "other") >= 0.6


@both_models
def test_wisdms_rate_does_not_make_a_label_other(accel_only):
    gaits = [bout for bout in guiding("perneel", 1) if bout.label in GAITS]
    coarse = [replace(bout, recording=variety.at_20_hz(bout.recording)) for bout in gaits]
    found = scored(coarse, accel_only)
    assert share(found, "other".__eq__) <= 0.02
    assert recall(found, "walking") >= 0.88


def test_the_recipe_builds_from_one_person():
    data = reference("data")
    thighs = [
        bout for bout in bouts_in(data, "dsads", ["p2"]) if bout.recording.position == "right_leg"
    ]
    models = build_both(bouts_in(data, "dsads", ["p1"]), effort=0.12, jobs=1)
    for model, design in zip(models, (SIX_AXES, ACCEL_ONLY), strict=True):
        assert model.labels == load_model().labels
        assert len(model.device_bytes()) <= design.most_bytes
        found = labelled(model, thighs, seeds=1)
        assert mean_recall(found) >= 0.6
        assert "| Thigh | `dsads`, 1 |" in report(found)
