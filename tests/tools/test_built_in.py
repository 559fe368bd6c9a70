from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from anywear import load_model
from anywear.chain.vertical import vertical_in_sensor_frame
from anywear.recordings.published.catalogue import DATA_SETS
from anywear_tools.built_in import limbs, synthesis
from anywear_tools.built_in.building import ACCEL_ONLY, MOST_BYTES, SIX_AXES, build
from anywear_tools.built_in.people import GUIDING, SCORED
from anywear_tools.built_in.scoring import labelled, mean_recall, recall, report
from anywear_tools.built_in.shank import GAITS
from anywear_tools.built_in.sources import TRAINING_SETS, bouts_in, training_bouts
from anywear_tools.built_in.windows import measure
from tests.boards import swaying
from tests.public_data import reference

both_models = pytest.mark.parametrize("accel_only", [False, True], ids=["six axes", "three axes"])


@cache
def strangers(name, count):
    """People of a set that never trains, or scored ones of a set that does."""
    people = (SCORED if name in TRAINING_SETS else GUIDING)[name].split()
    return bouts_in(reference("data"), name, people[:count])


def scored(bouts, accel_only=False):
    return labelled(load_model(accel_only=accel_only), bouts, seeds=1)


@both_models
def test_only_sets_whose_licence_allows_it_are_trained_on(accel_only):
    assert {DATA_SETS[name].licence for name in TRAINING_SETS} == {"CC BY 4.0", "MIT"}
    credited = load_model(accel_only=accel_only).validation["trained_on"]
    assert len(credited) == (8 if accel_only else 6)
    assert set(credited) <= {DATA_SETS[name].citation for name in TRAINING_SETS}


def test_scored_people_neither_train_nor_guide():
    for name, people in SCORED.items():
        assert not set(people.split()) & set(GUIDING.get(name, "").split())
    bouts = training_bouts(reference("data"), ["oxford_steps"])
    assert {bout.person for bout in bouts} == {"oxford_steps p2"}


@both_models
def test_the_models_fit_the_smallest_board(accel_only):
    assert len(load_model(accel_only=accel_only).device_bytes()) <= MOST_BYTES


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
    found = scored(strangers("ncsu_shank", 1))
    assert recall(found, "walking") >= 0.88
    assert mean_recall(found) >= 0.85


def test_the_recipe_builds_from_one_person():
    designs, data = (SIX_AXES, ACCEL_ONLY), reference("data")
    tables = measure(bouts_in(data, "dsads", ["p1"]), [each.chain for each in designs], 0.15, 1)
    thighs = [
        bout for bout in bouts_in(data, "dsads", ["p2"]) if bout.recording.position == "right_leg"
    ]
    for windows, design in zip(tables, designs, strict=True):
        model = build(windows, design, effort=0.1)
        assert model.labels == load_model().labels
        assert len(model.device_bytes()) <= MOST_BYTES
        found = labelled(model, thighs, seeds=1)
        assert mean_recall(found) >= 0.6
        assert "| Thigh | `dsads`, 1 |" in report(found)
