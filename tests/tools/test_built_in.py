from dataclasses import replace

import numpy as np
import pytest

from anywear import load_model
from anywear.model.training import evaluate_model
from anywear_tools.built_in import limbs
from anywear_tools.built_in.building import RECIPE, build
from anywear_tools.built_in.sources import TRAINING_SETS, recordings_of
from tests.boards import swaying
from tests.public_data import reference


def test_only_sets_whose_licence_allows_it_are_trained_on():
    assert set(TRAINING_SETS) <= {"dsads", "motionsense", "sp_sw_har"}
    assert len(load_model().validation["trained_on"]) == len(TRAINING_SETS)


def test_a_hinged_limb_still_obeys_its_gyroscope():
    base = replace(swaying(), mag=None)
    limb = limbs.hinged(base, np.array([0, 0.6, 0.8]), np.sin(2 * base.time))
    change = np.gradient(limb.accel, axis=0) * limb.rate
    assert np.abs(limb.gyro - base.gyro).max() > 1.5
    assert change[1:-2] == pytest.approx(-np.cross(limb.gyro, limb.accel)[1:-2], abs=0.6)


def test_the_shipped_model_holds_on_a_set_that_it_never_saw():
    thighs = [r for r in recordings_of(reference("data"), ["perneel"]) if "thigh" in r.position]
    assert evaluate_model(load_model(), thighs, seeds=1)["field"]["mean_recall"] >= 0.85


def test_the_recipe_builds_from_a_few_people():
    few = recordings_of(reference("data"), TRAINING_SETS, people=("p1", "sub_1", "s01"))
    model = build(few, rounds=1, jobs=1)
    assert model.labels == load_model().labels
    assert len(model.device_bytes()) <= RECIPE.budget_bytes
