"""The targets, on people whose recordings played no part in choosing the method's constants."""

import numpy as np
import pytest

from anywear.recognisers.gestures.methods import DEFAULT
from anywear_tools.accuracy.gestures import tasks

ONE_SEED = range(1)


@pytest.fixture
def folder_of(dataset):
    return lambda name: dataset(name).parent


def test_gestures_of_utd_mhad_are_spotted_and_idle_wrists_raise_few(folder_of):
    lessons = tasks.utd_mhad(folder_of("utd_mhad"))
    own = [lesson for lesson in lessons if lesson.stretch.person == "s4"]
    scores = tasks.same_person(own, DEFAULT, ONE_SEED) | tasks.new_person(
        lessons, DEFAULT, ONE_SEED
    )
    idle = [wrist for wrist in tasks.idle_wrists(folder_of("dsads")) if wrist.person >= "p7"]
    scores |= tasks.false_events(own, idle, DEFAULT, ONE_SEED)
    mean = {
        task: np.mean([value for person, value in found if person not in tasks.DEVELOPED_ON])
        for task, found in scores.items()
    }
    assert mean["same"] >= 0.90 and min(mean["speed 0.7"], mean["speed 1.4"]) >= 0.85
    assert min(mean["new"], mean["new segmented"]) >= 0.72
    assert mean["false"] <= 1 and mean["delay"] <= 1


def test_transitions_are_found_in_continuous_runs(folder_of):
    _, untouched = tasks.transitions(tasks.pocket_runs(folder_of("sp_sw_har")), DEFAULT, ONE_SEED)
    assert untouched >= 0.90
