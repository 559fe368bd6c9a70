"""The gesture kernels: against their plain formulas, and the same on every runtime."""

from array import array
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from anywear.board.virtual import in_turn
from anywear.chain.field import rotated
from anywear.chain.frames import frames_of, to_frames, to_samples
from anywear.recognisers.gestures import kernels, reference
from anywear.recognisers.gestures.tables import (
    INVARIANTS,
    TOTAL_ANGLE,
    Matching,
    Template,
    pack,
)
from anywear.recognisers.tables import labels_in
from anywear.recordings import ReadOptions, load
from anywear_core.engine import Engine
from anywear_core.gestures import AT_REST, step_ms
from anywear_tools.bench.gestures import run_on
from tests import arm
from tests.cortex_m import cortex_m, each_cpu

each_method = pytest.mark.parametrize("method", ["invariant", "wu"])


def sequence():
    return in_turn([*(arm.perform(label, 1) for label in ("wave", "twist")), arm.still(0.6)])


def interpreted(model, recording):
    engine, samples = Engine(model.tables, 50_000), to_samples(recording)
    engine.push(array("i", samples.ravel().tolist()), len(samples))
    return engine


@pytest.fixture(scope="module")
def real_frames(dataset):
    trials = load(dataset("utd_mhad"), ReadOptions(people=("s1",)))
    return [to_frames(trial)[:66] for trial in trials[:84:12]]


def test_the_invariant_series_follow_their_formulas(real_frames):
    for frames in real_frames:
        found = (kernels.series_since(INVARIANTS, frames, 3) - AT_REST) / 100
        assert np.abs(found - reference.invariant_series(frames, 3)).max() < 0.035


def test_the_total_angle_follows_its_formula(real_frames):
    for frames in real_frames:
        found = (kernels.series_since(TOTAL_ANGLE, frames, 3)[:, 0] - AT_REST) * 0.0512
        assert found == pytest.approx(reference.total_angle(frames, 3), abs=0.06)


@given(st.integers(0, 1000), st.sampled_from([INVARIANTS, TOTAL_ANGLE]))
def test_the_series_ignore_how_the_sensor_is_mounted(seed, series):
    circle = arm.perform("circle")
    remounted = rotated(circle, Rotation.random(None, seed))
    one, other = (kernels.series_since(series, to_frames(r), 8) for r in (circle, remounted))
    assert np.abs(one - other).max() <= 3


@settings(max_examples=15)
@given(st.integers(0, 1000))
def test_streaming_finds_the_cost_of_plain_warping(seed):
    rng = np.random.default_rng(seed)
    points, wild = rng.integers(0, 256, (8, 11)), np.arange(8) == 4
    tables = pack([Template("x", points, wild)], Matching(INVARIANTS, 20, 5, None))
    stream = rng.integers(0, 256, (20, 11))
    lanes = np.column_stack([stream + 256, np.zeros(20, int)]).reshape(20, 4, 3)
    views = (lanes << [0, 10, 20]).sum(axis=2)
    settings_, rows, packed = (tables[f"gestures.{n}"] for n in ("settings", "rows", "points"))
    cells, reaches, found = [kernels.warping.DEAD] * 8, [0], []
    for view in views.tolist():  # the same from every start, which makes the search exact
        kernels.warping.advance(packed, [*view, 0, 0, 0] * 30, cells, settings_, rows, reaches)
        found.append(cells[-1] >> 8)
    differences = stream[:, None] - points
    costs = (np.abs(differences) - (differences < 0)).sum(axis=2) * ~wild
    assert found == reference.warping_costs(costs, 20).tolist()


def test_a_tilted_estimate_is_levelled_within_a_second_of_stillness():
    upside_down = rotated(arm.still(1.5), Rotation.from_rotvec([2.5, 0.5, 0]))
    frames = to_frames(in_turn([arm.still(1), upside_down]))  # turned unseen by the gyroscope
    estimate = Rotation.from_quat(frames[-1, 6:10].astype(float), scalar_first=True)
    assert estimate.apply(frames[-1, :3])[2] < 0.5 * np.linalg.norm(frames[-1, :3])
    velocities = kernels.series_since(INVARIANTS, frames, 0)[27:, 7:9] - AT_REST
    assert np.abs(velocities).max() <= 5


@each_method
def test_the_engine_reports_what_the_host_computes(method):
    model, recording = arm.taught(method=method), sequence()
    events = kernels.events(model.tables, frames_of(to_samples(recording), 50_000))
    names = labels_in(model.tables, "gestures")
    expected = [
        (step_ms(e.first), step_ms(e.last + 1), names[e.which], e.percent, True) for e in events
    ]
    assert expected and interpreted(model, recording).results == expected


def test_a_restart_forgets_the_gesture_under_way():
    samples = array("i", to_samples(arm.perform("raise", rest=1)).ravel().tolist())
    engine = Engine(arm.taught().tables, 50_000)
    engine.push(samples, 135)
    engine.restart(60_000)
    engine.push(samples, len(samples) // 9)
    ((start_ms, _, label, *_),) = engine.results
    assert label == "raise" and start_ms == pytest.approx(61_000, abs=400)


@each_cpu
def test_a_32_bit_board_computes_the_same_integers(cpu):
    rng, wave = np.random.default_rng(0), arm.perform("wave")
    corners = rng.choice([-1000, 1000], (2, 10, 3)).repeat(5, axis=1)  # beyond the sensor's range
    violent = replace(wave.rows(slice(50)), accel=corners[0], gyro=corners[1])
    recording = in_turn([sequence(), violent, arm.still(1), wave.rows(slice(100))])
    with cortex_m(cpu) as board:
        for method in ("invariant", "wu"):
            model = arm.taught(method=method)
            for rows in (len(sequence()) + 45, len(recording)):
                played = recording.rows(slice(rows // 5 * 5))
                run, engine = run_on(board, model, played), interpreted(model, played)
                assert run.results and run.results == engine.results
                assert run.last_state == engine.recognisers[0].features
