from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anywear.board.virtual import in_turn
from anywear.chain.field import on_another_sensor
from anywear.model.prediction import predict
from anywear.model.training import train_gestures as train
from anywear.recognisers.gestures.trimming import trim_rest
from anywear_tools.accuracy.gestures.trials import delays
from tests import arm


def spotted(model, recording):
    return [event.label for event in predict(model, recording)]


@given(st.sampled_from(arm.FOUR), st.floats(0.7, 1.4), st.integers(3, 1000))
def test_a_gesture_is_spotted_once_at_any_orientation_and_speed(label, speed, seed):
    recording = on_another_sensor(arm.perform(label, seed, speed=speed), seed)
    assert spotted(arm.taught(), recording) == [label]


@pytest.mark.parametrize(("taught_hz", "tried_hz"), [(20, 100), (400, 26), (104, 833), (52, 15)])
def test_any_rate_serves(taught_hz, tried_hz):
    model = train(arm.repetitions(rate=taught_hz), validate=False)
    assert spotted(model, arm.perform("circle", 9, rate=tried_hz)) == ["circle"]


@pytest.mark.parametrize(("taught_rest", "tried_rest"), [(0, 0), (0, 3), (20, 0)])
def test_rest_around_a_gesture_makes_no_difference(taught_rest, tried_rest):
    model = train(arm.repetitions(rest=taught_rest), validate=False)
    for label in arm.FOUR:
        recording = arm.perform(label, 9, rest=tried_rest)
        (event,) = predict(model, replace(recording, time=recording.time + 500))
        assert event.label == label and event.is_event and 0.5 <= event.confidence <= 1
        assert 500 <= event.start < event.end <= 500 + recording.time[-1]
        assert event.start - 500 == pytest.approx(tried_rest, abs=0.3)
        assert event.end - 500 == pytest.approx(recording.time[-1] - tried_rest, abs=0.3)


@settings(max_examples=15)
@given(st.lists(st.sampled_from(arm.FOUR), min_size=2, max_size=6), st.sampled_from([0.15, 1]))
def test_each_of_a_run_of_gestures_is_reported_in_order(order, rest):
    run = in_turn([arm.perform(label, 5 + i, rest=rest) for i, label in enumerate(order)])
    assert spotted(arm.taught(), run) == order


def test_an_event_comes_within_a_second_of_the_movement():
    for label in arm.FOUR:
        (delay,) = delays(arm.taught().tables, arm.perform(label, 9))
        assert 0 < delay <= 1


def test_rest_and_untaught_movements_give_no_event():
    for recording in (arm.still(30), arm.perform("untwist"), arm.still(0.04)):
        assert spotted(arm.taught(), recording) == []


def test_no_event_spans_a_gap():
    run = in_turn([arm.perform("twist", 7, rest=0), arm.perform("wave", 7, rest=0)])
    cut = len(arm.perform("twist", 7, rest=0))
    first, second = predict(
        arm.taught(), replace(run, time=run.time + 9 * (np.arange(len(run)) >= cut))
    )
    assert (first.label, second.label) == ("twist", "wave") and second.start - first.end > 8.9


def test_a_gesture_beats_a_shorter_one_that_it_begins_with():
    model = arm.taught(("lift", "lower", "raise", "wave"))
    for label in model.labels:
        assert spotted(model, arm.perform(label, 9)) == [label]


def test_a_brief_flick_can_be_taught():
    flick = (0.3, lambda u: (0.4 * arm.bump(u), 0 * u, 0 * u))
    model = train([arm.perform("flick", seed, shape=flick) for seed in range(3)], validate=False)
    assert spotted(model, arm.perform("flick", 9, shape=flick)) == ["flick"]


def test_trimming_keeps_the_movement_and_its_pauses_but_no_fidget():
    fidget = arm.perform("raise", shape=(0.4, lambda u: (0.03 * arm.bump(u), 0 * u, 0 * u)))
    halves = [arm.perform(label, rest=1) for label in ("lift", "lower")]
    trimmed = trim_rest(in_turn([fidget, arm.still(2), *halves, arm.still(2)]))
    assert trimmed.duration == pytest.approx(0.5 + 1.2 + 2 + 1.2 + 0.5, abs=0.4)
    assert trim_rest(arm.still(3)) is None
