"""The wearing's kernels: what they find, and that every interpreter finds the same."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from anywear import Recording, count, load_model, predict
from anywear.board.virtual import in_turn
from anywear.chain.frames import to_frames, to_samples
from anywear_core import spread
from anywear_core.tables import ints
from tests import exercises
from tests.interpreters import as_on_a_board, run_chain
from tests.paths import ROOT
from tests.wearer import doing, model_of_postures, on_a_table, said, scene, squats

MODELS = {
    "built in": load_model,
    "accelerometer": lambda: load_model(accel_only=True),
    "first release": lambda: load_model(ROOT / "tests/fixtures/release-1/built-in-1.model"),
    "same wearing": model_of_postures,
    "short windows": lambda: model_of_postures(window_seconds=1.2, accel_only=True),
}


def a_morning():
    first = scene(("walking", 25), ("sitting", 20), ("walking", 25, 1), ("stairs_up", 12, 1))
    return in_turn([first, squats(8), on_a_table(25), doing("running", 10)])


@pytest.mark.parametrize(
    ("interpreter", "name"), [*(("m0", name) for name in MODELS), ("micropython", "same wearing")]
)
def test_the_board_and_the_host_agree(interpreter, name):
    model, recording = MODELS[name](), a_morning()
    expected = predict(model, recording)
    windows = run_chain(interpreter, model, to_samples(recording), recording.rate)
    if model.axes == 6:
        assert [result for _, result in windows] == list(map(as_on_a_board, expected))
    else:  # the board's gyroscope was on, and must have had no say
        assert [result[2:] for _, result in windows] == [as_on_a_board(p)[2:] for p in expected]
    # The wearing looks back over 4 s, which is further than a short window does.
    assert said(expected, "posture", 30, 45) == {"resting"}
    assert expected[-1].steps > 90 and expected[-1].repetitions in (7, 8, 9)
    assert said(expected, "motionless", 118, 136) == {True}


@pytest.mark.parametrize(
    ("position", "place", "postures"),
    [
        ("right_leg", "thigh", ("standing", "resting", "resting")),
        ("torso", "trunk", ("upright", "upright", "lying")),
        ("left_arm", "arm", ("", "", "")),
    ],
)
@pytest.mark.parametrize("accel_only", [False, True])
def test_each_place_tells_what_it_can_and_only_after_a_walk(position, place, postures, accel_only):
    acts = (
        ("sitting", 15),
        ("walking", 30),
        ("standing", 15),
        ("sitting", 15),
        ("lying_on_back", 15),
    )
    windows = predict(load_model(accel_only=accel_only), scene(*acts, position=position))
    assert said(windows, "worn_at", 0, 18) == said(windows, "posture", 0, 45) == {""}
    assert said(windows, "worn_at", 35, 90) == {place}
    for start, posture in zip((46, 61, 76), postures, strict=True):
        assert said(windows, "posture", start, start + 14) == {posture}


@pytest.mark.parametrize("strapped", range(1, 6))
def test_a_walk_that_disagrees_starts_the_wearing_afresh(strapped):
    acts = ("walking", 40), ("walking", 20, strapped), ("standing", 10, strapped)
    assert said(predict(load_model(), scene(*acts)), "posture", 61, 70) == {"standing"}


@pytest.mark.parametrize("label", ["stairs_up", "running", "cycling_vertical", "rowing"])
def test_other_motion_leaves_the_wearing_alone(label):
    windows = predict(load_model(), scene(("walking", 20), (label, 60), ("standing", 10)))
    assert said(windows, "worn_at", 16, 90) == {"thigh"}
    assert said(windows, "posture", 81, 90) == {"standing"}


def test_an_hour_on_a_table_ends_the_wearing():
    windows = predict(load_model(), in_turn([doing("walking", 20), on_a_table(3700)]))
    assert said(windows, "worn_at", 20, 3600) == {"thigh"}
    assert said(windows, "motionless", 21, 3720) == {True}
    assert said(windows, "posture", 3640, 3720) == {""}


@pytest.mark.parametrize("label", ["walking", "running"])
def test_every_place_counts_the_steps_that_shake_the_chest(label):
    lengths = np.linalg.norm(doing(label, 60, "torso").accel, axis=1)
    cycles = 60 + np.abs(np.fft.rfft(lengths))[60:220].argmax()
    for position in ("torso", "right_arm", "left_leg"):
        acts = ("standing", 7), (label, 60), ("standing", 7)
        steps, repetitions = count(load_model(), scene(*acts, position=position))
        assert (steps, repetitions) == (pytest.approx(cycles, rel=0.03), 0), position


@pytest.mark.parametrize("position", ["torso", "right_arm", "left_leg"])
def test_a_short_walk_loses_none_of_its_first_steps(position):
    """Twice the walk is twice the steps, wherever in a window it begins."""

    def steps(pause, seconds):
        acts = ("standing", pause), ("walking", seconds), ("standing", 7)
        return count(load_model(), scene(*acts, position=position)).steps

    short, long = (sum(steps(pause, seconds) for pause in (6, 7, 8)) for seconds in (12, 24))
    assert 2 * short == pytest.approx(long, rel=0.07)


@pytest.mark.parametrize("label", ["sitting", "cycling_vertical", "rowing", "jumping"])
def test_steps_are_counted_only_in_locomotion(label):
    for position in ("torso", "right_arm", "left_leg"):
        assert count(load_model(), doing(label, 60, position)).steps == 0, position


@pytest.mark.parametrize(("done", "period"), [(5, 2.8), (7, 1.3), (12, 2.2), (31, 1.8)])
@pytest.mark.parametrize("rest_seconds", [0, 8])
def test_a_set_is_counted_whatever_the_model_calls_it(done, period, rest_seconds):
    for model in (load_model(), exercises.small_model(classifier="lda")):
        totals = count(model, squats(done, period, rest_seconds))
        assert totals == (0, pytest.approx(done, abs=1))


def test_slow_gentle_turns_may_be_a_meal_until_a_walk_shows_that_this_is_no_arm():
    slow = squats(5, period=3.5)
    assert count(load_model(), slow).repetitions == 0
    assert count(load_model(), in_turn([doing("walking", 20), slow])).repetitions == 5


@pytest.mark.parametrize("share", [0.1, 0.4])
def test_a_sway_is_no_set(share):
    """Squats in miniature: too small anywhere, or for a wearer who stays upright."""
    stand, full = (
        doing("standing", 40),
        squats(14, period=1.6, rest_seconds=10).rows(slice(0, 1000)),
    )
    sway = replace(stand, accel=stand.accel + share * (full.accel - full.accel[0]))
    assert count(load_model(), in_turn([doing("walking", 20), sway])).repetitions == 0
    lively = replace(stand, accel=stand.accel + full.accel - full.accel[0])
    assert count(load_model(), in_turn([doing("walking", 20), lively])).repetitions >= 13


def test_each_set_has_its_own_count_and_a_few_movements_are_none():
    windows = predict(load_model(), in_turn([squats(n, rest_seconds=12) for n in (9, 2, 6)]))
    sets = [a.in_set for a, b in pairwise(windows) if a.in_set > b.in_set]
    assert sets == pytest.approx([9, 6], abs=1) and sum(sets) == windows[-1].repetitions


def test_a_gap_keeps_the_wearing_and_the_totals():
    whole = scene(("walking", 25), ("sitting", 15))
    windows = predict(load_model(), replace(whole, time=whole.time + 100 * (whole.time >= 25)))
    assert said(windows, "posture", 125, 140) == {"resting"}
    assert windows[-1].steps > 30


def test_dozing_misses_no_motion():
    """After a long rest, a tap is in the frames just as if the board had been awake."""
    quiet = on_a_table(30, rate=52)
    quiet.accel[1300:1303] += 5
    awake, dozing = (to_frames(quiet, name)[:, :6] for name in ("orientation", "dozing"))
    assert (dozing[301:600] == dozing[300:599]).all(axis=1).mean() > 0.7
    assert np.array_equal(awake[626:800], dozing[626:800]) and np.ptp(awake[626:800, 0]) > 500
    assert np.abs(awake - dozing).max() < 30


def test_a_steady_turn_is_no_rest():
    quiet = on_a_table(12)
    turning = Recording(quiet.time, quiet.accel, quiet.gyro + 0.1 * quiet.accel)
    assert {each.motionless for each in predict(load_model(), quiet)} == {True}
    assert {each.motionless for each in predict(load_model(), turning)} == {False}


@pytest.mark.parametrize("size", [10, 300, 32767])
def test_spread_is_the_root_mean_square_distance_from_the_mean(size):
    values = np.random.default_rng(size).integers(-size, size, (125, 3))
    mean = ints(3)
    found = spread.spread(values.ravel().tolist(), 0, 3, 125, mean, 0)
    assert found == pytest.approx(np.linalg.norm(values.std(axis=0)), rel=0.01, abs=2)
    assert list(mean) == pytest.approx(values.mean(axis=0), abs=0.5)
